// Usage: synth-library OUTDIR local|central|rollout|own-stacks PROJECTS [changed]
import { GoogleProvider } from "@cdktf/provider-google/lib/provider";
import { App, TerraformStack } from "cdktf";
import {
  AccessMonitor,
  AccessTransparencyMonitoring,
  AccessTransparencyRollout,
  recommendedAlerts,
} from "cdktf-access-transparency";

const [outdir, topology, count, changed] = process.argv.slice(2);
const projects = Array.from({ length: Number(count) }, (_, index) => `project-${index}`);
const policy = {
  channels: { security: { email: "security@example.com" } },
  viewers: ["group:auditors@example.com"],
  alerts: changed
    ? {
        ...recommendedAlerts,
        legalRequest: { when: { reason: ["THIRD_PARTY_DATA_REQUEST"], mutating: true } },
      }
    : recommendedAlerts,
};

const app = new App({ outdir });
if (topology === "rollout") {
  new AccessTransparencyRollout(app, "bench", { ...policy, waves: { all: projects } });
} else if (topology === "own-stacks") {
  for (const project of projects) {
    const stack = new TerraformStack(app, `bench-${project}`);
    new GoogleProvider(stack, "google", { project });
    // With one name, all stacks have the same addresses, as the rollout's and the baseline's do.
    new AccessMonitor(stack, "access", { ...policy, project, name: "access-transparency" });
  }
} else {
  const watch = topology === "central" ? { projects } : undefined;
  new AccessTransparencyMonitoring(app, "bench", { ...policy, project: "project-0", watch });
}
app.synth();
