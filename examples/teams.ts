// One central stack in which security hears of everything, and each team of its own projects.
import { App } from "cdktf";
import { AccessTransparencyMonitoring } from "cdktf-access-transparency";

const app = new App();
new AccessTransparencyMonitoring(app, "teams", {
  project: "acme-security",
  watch: { organization: "123456789012", excludeProjects: ["acme-sandbox"] },
  bucket: {
    location: "europe-west3",
    kmsKey: "projects/acme-keys/locations/europe-west3/keyRings/logs/cryptoKeys/access",
  },
  viewers: ["group:security@example.com"],
  channels: { security: { email: "security@example.com" } },
  teams: {
    payments: {
      projects: ["acme-pay-*", "acme-ledger"],
      channels: { oncall: { email: "payments@example.com" } },
      alerts: { burst: { moreThan: 5 }, legalRequest: null },
    },
    research: { folders: ["456789012345"], channels: { lead: { email: "research@example.com" } } },
  },
  drills: true,
  tamperAlerts: { deployers: ["terraform@acme-security.iam.gserviceaccount.com"] },
  dashboard: true,
});
app.synth();
