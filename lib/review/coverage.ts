import { toldBy } from "../deployment/describe-alert";
import type { Alert, Sink } from "../deployment/model";
import { canMatchAccess, filterOf, type Monitoring } from "../deployment/monitoring-setup";
import { FIELDS } from "../log/fields";
import { ACCESS_LOG_IDS, logName } from "../log/log-names";
import { urgency } from "../google/monitoring";
import { REASON_CODES } from "../log/vocabulary";
import { CLOUD_PAYLOAD, MUTATING, originatesIn, someOutside } from "../query/access-queries";
import { forLog } from "../query/evaluate";
import {
  ALWAYS,
  and,
  atomsOf,
  compare,
  keyOf,
  logId,
  not,
  or,
  pathOf,
  present,
  type Query,
} from "../query/tree";
import { cached, unique } from "../util/collections";

/** The highest severity that tells someone of a single access to a project, by its reason. */
export interface CoverageRow {
  readonly reason: string;
  readonly reading: string;
  readonly changing: string;
}

const ROWS: readonly (readonly [string, Query])[] = [
  ...REASON_CODES.slice(0, 5).map(
    (code) => [code, not(someOutside(FIELDS.reason, { exact: [code] }))] as const,
  ),
  ["(no reason)", not(present(FIELDS.reason))],
];

const tables = new Map<string, CoverageRow[]>();

/** Which reasons and kinds of access reach which severity. */
export function coverageOf(monitoring: Monitoring, alerts: readonly Alert[]): CoverageRow[] {
  const rules = alerts.flatMap((alert) => {
    const { condition, severity = "unrated" } = alert;
    const { blocked, opaque, sinks, origins } = monitoring.routing.alert(alert);
    const filter = filterOf(alert);
    const needsSeveral = condition.kind === "threshold" && condition.moreThan > 0;
    if (
      !filter ||
      blocked ||
      needsSeveral ||
      !alert.enabled ||
      toldBy(alert).length === 0 ||
      monitoring.subjectOf(alert) !== "access"
    )
      return [];
    const isBucket = condition.kind === "threshold" && condition.metric?.bucket !== undefined;
    const routed = isBucket ? or(...unique(sinks.map(passesContent))) : ALWAYS;
    // A label test, like an unknown value, makes it only possible that the alert fires.
    const doubtful =
      opaque !== undefined || (condition.kind === "threshold" && condition.labelTests.length > 0);
    const query = and(routed, filter.query, doubtful ? compare("labels.doubt", "=", "") : ALWAYS);
    const [only, other] = origins;
    const isOneResource = only !== undefined && !only.includeChildren && other === undefined;
    return [
      { severity, query: isOneResource ? forLog(query, logName(only.parent, ACCESS_LOG_IDS[0])) : query },
    ];
  });

  return cached(
    tables,
    rules
      .map(({ severity, query }) => severity + keyOf(query))
      .sort()
      .join(),
    () => {
      const severities = unique(rules.map(({ severity }) => severity)).sort(
        (a, b) => urgency(b) - urgency(a),
      );
      const cell = (kind: Query): string => {
        const access = and(logId(ACCESS_LOG_IDS[0]), originatesIn("projects"), CLOUD_PAYLOAD, kind);
        const atLeast = (severity: string): Query =>
          or(
            ...rules.filter((rule) => urgency(rule.severity) >= urgency(severity)).map(({ query }) => query),
          );
        const always = severities.find(
          (severity) => canMatchAccess(and(access, not(atLeast(severity)))) === false,
        );
        const sometimes = severities.find(
          (severity) => canMatchAccess(and(access, atLeast(severity))) !== false,
        );
        return `${always ?? "nobody"}${sometimes === always ? "" : `, some ${sometimes}`}`;
      };
      return ROWS.map(([reason, query]) => ({
        reason,
        reading: cell(and(query, not(MUTATING))),
        changing: cell(and(query, MUTATING)),
      }));
    },
  );
}

/** The table is about what is watched, so an exclusion of whole projects does not count against it. */
function passesContent({ filter, exclusions }: Sink): Query {
  const byContent = exclusions.filter(({ query }) =>
    atomsOf(query).some((atom) => atom.kind === "search" || pathOf(atom)[0] !== "logName"),
  );
  return and(filter.query, ...byContent.map(({ query }) => not(query)));
}
