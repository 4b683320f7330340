// One stack for each project. Deploy one wave with: WAVE=canary npx cdktf deploy "*"
import { App, GcsBackend } from "cdktf";
import { AccessTransparencyRollout } from "cdktf-access-transparency";

const app = new App();
new AccessTransparencyRollout(app, "access", {
  channels: { security: { email: "security@example.com" } },
  waves: {
    canary: ["acme-dev"],
    rest: ["acme-prod", "acme-data", "acme-payments"],
  },
  overrides: {
    "acme-payments": {
      channels: { payments: { email: "payments-oncall@example.com", minSeverity: "ERROR" } },
      alerts: { burst: { moreThan: 5 } },
    },
  },
  onlyWave: process.env.WAVE,
  configure: (stack, project) =>
    new GcsBackend(stack, { bucket: "acme-terraform", prefix: `access/${project}` }),
});
app.synth();
