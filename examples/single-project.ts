// One project, the recommended alerts, readers for the auditors, and a feed for a SIEM.
import { App } from "cdktf";
import { AccessTransparencyMonitoring } from "cdktf-access-transparency";

const app = new App();
new AccessTransparencyMonitoring(app, "access-transparency", {
  project: "acme-prod",
  viewers: ["group:auditors@example.com"],
  channels: { security: { email: "security@example.com" } },
  sinks: { siem: { pubsub: {} } },
});
app.synth();
