// Usage: synth-library OUTDIR local|central|rollout PROJECTS [changed]
import { App } from "cdktf";
import {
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
if (topology === "rollout")
  new AccessTransparencyRollout(app, "bench", { ...policy, waves: { all: projects } });
else
  new AccessTransparencyMonitoring(app, "bench", {
    ...policy,
    project: "project-0",
    watch: topology === "central" ? { projects } : undefined,
  });
app.synth();
