import { grantTarget } from "../deployment/iam-resources";
import type { Declared } from "../deployment/model";
import type { Monitoring } from "../deployment/monitoring";
import { Attributes, type Resource } from "../deployment/resource";
import type { Holdings } from "./holdings";

/** The resources that the monitoring depends on. */
export function dependenciesOf(monitoring: Monitoring, holdings: Holdings): Set<Resource> {
  const { sinks, metrics, alerts, deployment } = monitoring;
  const keyOf = ({ stack, address }: Declared): string => `${stack} ${address}`;
  const modelled = new Set(
    [...sinks, ...metrics, ...alerts, ...holdings.stores, ...deployment.enrolments].map(keyOf),
  );

  const targets = new Set(holdings.places);
  for (const resource of deployment.resources) {
    const attributes = new Attributes(resource.values);
    if (resource.type === "google_monitoring_notification_channel" && attributes.map("labels").topic)
      targets.add(`pubsub.googleapis.com/${attributes.map("labels").topic}`);
    if (!modelled.has(keyOf(resource))) continue;
    const key = attributes.block("cmek_settings")?.text("kms_key_name");
    const signer = attributes.block("push_config")?.block("oidc_token")?.text("service_account_email");
    if (key) targets.add(`cloudkms.googleapis.com/${key}`);
    if (signer) targets.add(`iam.googleapis.com/${signer}`);
  }

  return new Set(
    deployment.resources.filter((resource) => {
      const bucket = `logging.googleapis.com/${String(resource.values.bucket)}`;
      return modelled.has(keyOf(resource)) || targets.has(grantTarget(resource) ?? bucket);
    }),
  );
}
