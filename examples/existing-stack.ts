// The monitor inside a stack that you already have, with a secret from a variable.
import { GoogleProvider } from "@cdktf/provider-google/lib/provider";
import { App, TerraformStack, TerraformVariable } from "cdktf";
import { AccessMonitor, recommendedAlerts } from "cdktf-access-transparency";

const app = new App();
const stack = new TerraformStack(app, "platform");
new GoogleProvider(stack, "google", { project: "acme-prod" });
const pagerKey = new TerraformVariable(stack, "pagerduty_key", { type: "string", sensitive: true });

new AccessMonitor(stack, "access", {
  project: "acme-prod",
  channels: {
    security: { email: "security@example.com" },
    pager: { pagerduty: { serviceKey: pagerKey.stringValue }, minSeverity: "CRITICAL" },
  },
  alerts: {
    anyAccess: recommendedAlerts.anyAccess,
    legalRequest: {
      when: { reason: ["THIRD_PARTY_DATA_REQUEST"] },
      immediate: true,
      severity: "CRITICAL",
      runbook: "https://wiki.example.com/legal-requests",
    },
  },
});
app.synth();
