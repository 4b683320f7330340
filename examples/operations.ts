// Drills, tamper alerts, a dashboard and Access Approval, for an organization.
import { App } from "cdktf";
import { AccessTransparencyMonitoring } from "cdktf-access-transparency";

const app = new App();
new AccessTransparencyMonitoring(app, "operations", {
  project: "acme-security",
  watch: { organization: "123456789012" },
  channels: { security: { email: "security@example.com" } },
  drills: { runners: ["group:security@example.com"] },
  tamperAlerts: { deployers: ["terraform@acme-security.iam.gserviceaccount.com"] },
  dashboard: true,
  accessApproval: { approvers: ["group:approvers@example.com"] },
});
app.synth();
