// Usage: synth-teams OUTDIR TEAMS [edited]
import { App } from "cdktf";
import { AccessTransparencyMonitoring } from "cdktf-access-transparency";

const PROJECTS_PER_TEAM = 20;

const [outdir, count, edited] = process.argv.slice(2);

function projectsOf(team: number): string[] {
  const projects = Array.from({ length: PROJECTS_PER_TEAM }, (_, index) => `team-${team}-project-${index}`);
  if (!edited) return projects;
  return team % 2 === 0 ? [...projects, `team-${team}-new`] : projects.slice(1);
}

const teams = Array.from({ length: Number(count) }, (_, team) => {
  const channels = { oncall: { email: `team-${team}@example.com` } };
  return [`team-${team}`, { projects: projectsOf(team), channels }] as const;
});

const app = new App({ outdir });
new AccessTransparencyMonitoring(app, "bench", {
  project: "project-0",
  watch: { organization: "123456789012" },
  channels: { security: { email: "security@example.com" } },
  teams: Object.fromEntries(teams),
});
app.synth();
