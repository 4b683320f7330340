// A whole organization in one stack, with a seven-year archive.
import { App } from "cdktf";
import { AccessTransparencyMonitoring, recommendedAlerts } from "cdktf-access-transparency";

const app = new App();
new AccessTransparencyMonitoring(app, "organization", {
  project: "acme-security",
  watch: { organization: "123456789012", excludeProjects: ["acme-sandbox"] },
  bucket: {
    location: "europe-west3",
    analytics: true,
    kmsKey: "projects/acme-keys/locations/europe-west3/keyRings/logs/cryptoKeys/access",
  },
  viewers: [
    "group:auditors@example.com",
    { member: "user:external@example.org", until: "2099-01-01", reach: "view" },
  ],
  channels: {
    security: { email: "security@example.com" },
    legal: { email: "legal@example.com", minSeverity: "CRITICAL" },
  },
  alerts: {
    ...recommendedAlerts,
    abroad: { when: { country: { notIn: ["DE", "FR"] } }, severity: "ERROR" },
  },
  sinks: { archive: { storage: { location: "EU", retentionDays: 2555 } } },
});
app.synth();
