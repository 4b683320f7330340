import { describeFilter, describeThreshold } from "../query/describe";
import { atomsOf } from "../query/tree";
import { cached } from "../util/collections";
import { describeDuration } from "../util/time";
import { listOf } from "../util/words";
import type { Alert, Channel, Filter } from "./model";
import { filterOf, type Subject } from "./monitoring";
import { shown } from "./unknown";

const clauses = new WeakMap<Filter, string>();

/** What a filter asks of an access, as a clause that starts with ` where`. */
export function clauseOf(filter: Filter): string {
  return cached(clauses, filter, () =>
    filter.problem ? ` where the entry matches ${shown(filter.text)}` : describeFilter(filter.query),
  );
}

export function labelName(label: string): string {
  return label.replace(/^(metric|resource)\./, "");
}

/** When an alert fires: `more than 20 accesses in 1 hour in any one project`. */
export function describeTrigger(alert: Alert, subject: Subject | undefined): string {
  const { condition } = alert;
  const filter = filterOf(alert);
  if (!filter || condition.kind === "other") return "a condition that cannot be read";
  if (subject === "tamper") return describeTamper(filter);
  if (condition.kind === "logMatch") return `each access${clauseOf(filter)}`;
  if (condition.unmodelled) return `a condition with ${condition.unmodelled} on accesses${clauseOf(filter)}`;
  const labels = condition.labelTests.map(({ text }) => `, if ${text}`).join("");
  const hold = condition.holdSeconds > 0 ? `, for ${describeDuration(condition.holdSeconds)} on end` : "";
  return (
    describeThreshold(
      condition.moreThan,
      condition.windowSeconds,
      condition.per.map(labelName),
      clauseOf(filter),
    ) +
    labels +
    hold
  );
}

function describeTamper({ query, text }: Filter): string {
  if (!text.includes("protoPayload")) return "a sink that fails to export";
  const deployers = atomsOf(query, true).flatMap((atom) =>
    atom.kind === "compare" ? [atom.value ?? ""] : [],
  );
  return `a change to the monitoring${deployers.length > 0 ? ` by anyone but ${listOf(deployers, "or")}` : ""}`;
}

/** The channels that an alert really reaches. */
export function toldBy({ channels }: Alert): Channel[] {
  return channels.filter(({ enabled }) => enabled);
}
