// Usage: synth-rules OUTDIR RULES [edited|renamed]
import { App } from "cdktf";
import { AccessTransparencyMonitoring, type AlertRule } from "cdktf-access-transparency";

const PROJECTS_PER_RULE = 20;
/** Neighbouring rules share half of their projects, so that an entry does not point to one rule alone. */
const STEP = PROJECTS_PER_RULE / 2;

const [outdir, count, edit] = process.argv.slice(2);

function ruleAt(index: number): [string, AlertRule] {
  const project = Array.from(
    { length: PROJECTS_PER_RULE },
    (_, offset) => `project-${index * STEP + offset}`,
  );
  if (!edit) project.push(`own-project-${index}`);
  else if (index % 2 === 0) project.push(`own-project-${index}`, `new-project-${index}`);
  return [`${edit === "renamed" ? "team" : "rule"}${index}`, { when: { project: project.slice(1) } }];
}

const app = new App({ outdir });
new AccessTransparencyMonitoring(app, "bench", {
  project: "project-0",
  watch: { organization: "123456789012" },
  channels: { security: { email: "security@example.com" } },
  alerts: Object.fromEntries(Array.from({ length: Number(count) }, (_, index) => ruleAt(index))),
});
app.synth();
