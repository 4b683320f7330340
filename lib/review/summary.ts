import { clauseOf, describeTrigger, toldBy } from "../deployment/describe-alert";
import type { Alert, Grant, Sink, Store } from "../deployment/model";
import { acceptsDrills, type Monitoring } from "../deployment/monitoring-setup";
import type { Origin } from "../deployment/log-router";
import { shown } from "../deployment/unknown";
import { groupBy, unique } from "../util/collections";
import { formatTime } from "../util/time";
import { countOf, listOf, shortListOf } from "../util/words";
import { coverageOf, type CoverageRow } from "./coverage";
import { flowOf, type Edge } from "./flow";
import { expiryOf, placeName, type Holdings } from "../deployment/log-storage";

export const TOPICS = {
  watched: "Watched",
  alerts: "Alerts",
  channels: "Channels",
  readers: "Readers",
  copies: "Copies",
  extras: "Also",
} as const;

/** One stack in plain English, as sentences by topic. */
export interface Story extends Readonly<Record<keyof typeof TOPICS, readonly string[]>> {
  readonly coverage: readonly CoverageRow[];
  readonly flow: readonly Edge[];
}

/** Stacks that have the same story, but for their project and the names made from it. */
export interface Summary extends Story {
  readonly stacks: readonly string[];
}

/** The stories of a deployment, the most common first. */
export function summarize(monitoring: Monitoring, holdings: Holdings): Summary[] {
  const { deployment } = monitoring;
  const byStack = <Item extends { stack: string }>(items: readonly Item[]): ((stack: string) => Item[]) => {
    const groups = groupBy(items, ({ stack }) => stack);
    return (stack) => groups.get(stack) ?? [];
  };
  const [alerts, metrics, sinks] = [
    byStack(monitoring.alerts),
    byStack(monitoring.metrics),
    byStack(monitoring.sinks),
  ];
  const [stores, readers] = [byStack(holdings.stores), byStack(holdings.readers)];
  const approvers = byStack(holdings.approvers);
  const [enrolments, dashboards] = [byStack(deployment.enrolments), byStack(deployment.dashboards)];
  const stacks = deployment.stacks.filter(
    (stack) => alerts(stack).length + metrics(stack).length + sinks(stack).length + readers(stack).length > 0,
  );

  const told = stacks.map((stack) => {
    const copying = sinks(stack).filter((sink) => monitoring.subjectOf(sink) === "access" && !sink.disabled);
    const counting = metrics(stack).filter((metric) => monitoring.subjectOf(metric) === "access");
    const reaches = [
      ...counting.map((metric) => monitoring.routing.metric(metric)),
      ...alerts(stack)
        .filter((alert) => monitoring.subjectOf(alert) === "access")
        .map((alert) => monitoring.routing.alert(alert)),
    ];
    const origins = [...unique(reaches.map((reach) => reach.origins)).flat(), ...copying];
    const story: Story = {
      watched: [
        ...describeOrigins(origins),
        ...unique(
          copying.flatMap(({ exclusions }) =>
            exclusions.map((exclusion) => `but not accesses${clauseOf(exclusion)}`),
          ),
        ),
      ],
      alerts: alerts(stack)
        .map((alert) => describeAlert(monitoring, alert))
        .sort(),
      channels: unique(
        alerts(stack)
          .flatMap(toldBy)
          .map(({ name, target }) => `${name}: ${target}`),
      ).sort(),
      readers: describeReaders(readers(stack)),
      copies: [...groupBy(copying, ({ destination }) => destination).values()]
        .map((same) => describeCopy(same, stores(stack)))
        .sort(),
      extras: [
        ...(reaches.some(({ query }) => acceptsDrills(query))
          ? ["Drills are on: anyone who can write logs can raise a false alarm."]
          : []),
        ...(enrolments(stack).length > 0
          ? [
              `Access Approval is on for ${shortListOf(enrolments(stack).map(({ parent }) => placeName(parent)))}.`,
            ]
          : []),
        ...unique(
          approvers(stack).map(({ member }) => `${shown(member)} can approve Google's requests.`),
        ).sort(),
        ...(dashboards(stack).length > 0 ? ["A dashboard shows the accesses."] : []),
      ],
      coverage: coverageOf(monitoring, alerts(stack)),
      flow: flowOf(monitoring, alerts(stack), copying),
    };
    const project =
      (alerts(stack)[0] ?? metrics(stack)[0])?.project ?? copying[0]?.parent.replace("projects/", "");
    return { stack, story, general: generalize(JSON.stringify(story), project) };
  });

  const groups = [...groupBy(told, ({ general }) => general).values()].sort((a, b) => b.length - a.length);
  const isRollout = groups.some((same) => same.length > 1);
  return groups.map((same) => ({
    stacks: same.map(({ stack }) => stack),
    ...(isRollout ? (JSON.parse(same[0].general) as Story) : same[0].story),
  }));
}

/** The text without what differs between the stacks of a rollout. */
export function generalize(text: string, project: string | undefined): string {
  const hashless = text.replace(/(access[-_]transparency[-_])[0-9a-f]{8}/g, "$1HASH");
  if (!project) return hashless;
  // An address such as acme-prod@example.com is no name made from the project.
  return hashless.replace(
    new RegExp(
      `(?<=project |projects/|bucket )${shown(project).replace(/\W/g, "\\$&")}(?![\\w-]*@)(?=-access|[^\\w-])`,
      "g",
    ),
    "PROJECT",
  );
}

function describeOrigins(origins: readonly Origin[]): string[] {
  const parents = unique(origins.map(({ parent }) => parent)).sort();
  const wide = new Set(origins.filter(({ includeChildren }) => includeChildren).map(({ parent }) => parent));
  const ids = parents.flatMap((parent) => /^projects\/(.*)/s.exec(shown(parent))?.[1] ?? []);
  return [
    ...parents
      .filter((parent) => !parent.startsWith("projects/"))
      .map(
        (parent) => `${placeName(parent)} ${wide.has(parent) ? "and everything" : "but nothing"} below it`,
      ),
    ...(ids.length === 0
      ? []
      : [
          ids.length === 1
            ? `the project ${ids[0]}`
            : `${countOf(ids.length, "project")}: ${shortListOf(ids, 10)}`,
        ]),
  ];
}

function describeAlert(monitoring: Monitoring, alert: Alert): string {
  const told = listOf(toldBy(alert).map(({ name }) => name)) || "nobody";
  const state = !alert.enabled
    ? "disabled"
    : monitoring.routing.alert(alert).blocked
      ? "cannot fire"
      : undefined;
  const tags = [alert.severity && shown(alert.severity), state].filter(Boolean).join(", ");
  return `${alert.name}${tags && ` (${tags})`}: ${describeTrigger(alert, monitoring.subjectOf(alert))} tells ${told}.`;
}

export function describeTerm(grant: Grant): string {
  const expiry = expiryOf(grant);
  return expiry === Infinity
    ? ""
    : expiry === undefined
      ? ` if ${shown(grant.condition)}`
      : ` until ${formatTime(expiry).replace(/(T00:00:00)?\.000Z/, "")}`;
}

function describeReaders(readers: readonly Grant[]): string[] {
  const same = groupBy(
    readers,
    (grant) => `${shown(grant.member)} has ${shown(grant.role)}${describeTerm(grant)}`,
  );
  const lines = [...same].map(
    ([start, grants]) =>
      `${start} on ${shortListOf(unique(grants.map(({ target }) => placeName(target))).sort())}.`,
  );
  return [...lines.sort(), "Holders of Logs Viewer or a basic role can read each entry where it originates."];
}

function describeCopy(sinks: readonly [Sink, ...Sink[]], stores: readonly Store[]): string {
  const [{ destination }] = sinks;
  const store = stores.find(({ uri }) => uri === destination);
  const consumers = stores
    .filter(({ topic }) => topic === destination)
    .map(
      (consumer) =>
        `${consumer.kind === "function" ? "a function" : `a subscription that keeps them for ${countOf(consumer.keptDays, "day")}`}`,
    );
  const clauses = unique(sinks.map(({ filter }) => clauseOf(filter)));
  const details = [
    store?.location && `in ${shown(store.location)}`,
    consumers.length > 0 && `read by ${listOf(consumers)}`,
    store ? describeRetention(store) : "managed elsewhere",
  ].filter(Boolean);
  return `${clauses.includes("") ? "All accesses" : `Accesses${clauses.join(", or")}`} go to ${[placeName(destination), ...(details as string[])].join(", ")}.`;
}

function describeRetention({ kind, keptDays, retainedDays, locked, unknown }: Store): string {
  if (kind === "topic") return "";
  if (unknown) return "kept for a time that is not known before apply";
  const kept =
    keptDays < Infinity
      ? `kept for ${countOf(keptDays, "day")}`
      : retainedDays > 0
        ? `kept for at least ${countOf(retainedDays, "day")}`
        : "kept until deleted";
  return locked ? `${kept}, locked` : kept;
}
