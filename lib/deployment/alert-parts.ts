import type { Filter } from "./filter";
import type { Alert, Channel, Metric } from "./model";

/** The log-based metric that an alert counts, if the deployment declares it. */
export function metricOf({ condition }: Alert): Metric | undefined {
  return condition.kind === "threshold" ? condition.metric : undefined;
}

/** The Logging filter that decides what an alert sees. */
export function filterOf(alert: Alert): Filter | undefined {
  return alert.condition.kind === "logMatch" ? alert.condition.filter : metricOf(alert)?.filter;
}

/** The channels that an alert really notifies. */
export function enabledChannels({ channels }: Alert): Channel[] {
  return channels.filter(({ enabled }) => enabled);
}
