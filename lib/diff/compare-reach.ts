import type { Subject } from "../deployment/monitoring-setup";
import { passes, type Origin, type Reach } from "../deployment/log-router";
import { isUnknown } from "../deployment/unknown";
import { isCloudAccess, type LogEntry } from "../log/entry";
import { parentOf } from "../log/log-names";
import { realAccess } from "../query/access-queries";
import { completeEntry } from "../query/draft-entry";
import { solve } from "../query/solve";
import { and, keyOf, NEVER, not, or, source, type Query } from "../query/tree";
import { cached, groupBy, unique } from "../util/collections";
import { listOf, shortListOf } from "../util/words";
import { placeName } from "../deployment/log-storage";
import type { Observation } from "./change";

type Gap = LogEntry | "none" | "undecided";

/** Compares which entries arrive somewhere before and after. */
export class ReachComparer {
  private readonly gaps = new Map<string, { gap: Gap; parent?: string }>();

  /**
   * @param who the subject of the messages, such as `The alert burst`
   * @param elsewhere what other alerts catch afterwards; an example that they miss too is preferred
   */
  compare(
    who: string,
    before: Reach,
    after: Reach,
    subject: Subject | undefined,
    elsewhere = (): Query => NEVER,
  ): Observation[] {
    const sources = compareOrigins(who, before.origins, after.origins);
    if (after.blocked)
      return before.blocked
        ? []
        : [{ effect: "weakens", message: `${who} can no longer fire: ${after.blocked.message}.` }];
    if (keyOf(before.query) === keyOf(after.query) && before.opaque === after.opaque) return sources;

    const opaque = before.opaque ?? after.opaque;
    const lost = opaque ? "undecided" : this.gap(before, after.query, subject);
    if (lost === "undecided") {
      return [
        ...sources,
        {
          effect: "undecided",
          message: `${who} gets other entries, and whether it loses any cannot be told: ${opaque ?? "the search found no example and no proof"}.`,
        },
      ];
    }
    if (lost !== "none") {
      const unheard = this.gap(
        { ...before, query: and(before.query, not(after.query)) },
        elsewhere(),
        subject,
      );
      const example = typeof unheard === "string" ? lost : unheard;
      const isReal = !isUnknown(JSON.stringify(example)) && !before.unknown && !after.unknown;
      return [
        ...sources,
        {
          effect: "weakens",
          message: `${who} no longer gets some entries, such as ${describeEntry(example)}.`,
          example: isReal ? example : undefined,
        },
      ];
    }
    const narrowed = this.narrowedSources(before, after, subject);
    if (narrowed.length > 0) {
      const effect = narrowed.some(([, gap]) => gap !== "undecided") ? "weakens" : "undecided";
      return [
        ...sources,
        {
          effect,
          message: `${who} no longer gets all that it did from ${shortListOf(narrowed.map(([parent]) => placeName(parent)))}.`,
        },
      ];
    }
    const gained = typeof this.gap(after, before.query, subject) === "object";
    return gained && sources.length === 0
      ? [{ effect: "strengthens", message: `${who} gets more entries, and loses none.` }]
      : sources;
  }

  /** In one query, the sink of one folder would make up for what another's has lost, so each is compared alone too. */
  private narrowedSources(before: Reach, after: Reach, subject: Subject | undefined): [string, Gap][] {
    if (!after.origins.some(({ includeChildren }) => includeChildren)) return [];
    const [old, fresh] = [before, after].map(({ sinks }) => groupBy(sinks, ({ parent }) => parent));
    return [...(old ?? [])].flatMap(([parent, sinks]): [string, Gap][] => {
      const successors = fresh?.get(parent);
      if (!successors) return [];
      const [was, is] = [or(...sinks.map(passes)), or(...successors.map(passes))];
      const own = sinks.some(({ includeChildren }) => includeChildren) ? was : and(source(parent), was);
      const gap =
        keyOf(was) === keyOf(is)
          ? "none"
          : this.gap({ ...before, query: and(before.query, own) }, is, subject);
      return gap === "none" ? [] : [[parent, gap]];
    });
  }

  /** An entry that arrives at `from` and does not match `covering`. Stacks that differ only by project share the search. */
  private gap(from: Reach, covering: Query, subject: Subject | undefined): Gap {
    const query = and(from.query, not(covering));
    const parent = from.origins.length === 1 ? from.origins[0]?.parent : undefined;
    const key = parent
      ? keyOf(query).replaceAll(`source(${parent})`, "source()").replaceAll(`"${parent}/`, '"/')
      : keyOf(query);
    const search = (): { gap: Gap; parent?: string } => {
      const goal = subject === "tamper" ? query : realAccess(query);
      const solution = solve(goal);
      return { gap: typeof solution === "string" ? solution : completeEntry(solution.entry, goal), parent };
    };
    // A test of part of a log name can tell two projects apart.
    const shareable =
      !/"logName"\],"op":"[^"]+","value":"(?!projects\/[^"/]+\/logs\/"|\/logs\/"|organizations\/"|projects\/")/.test(
        key,
      );
    const found = shareable
      ? cached(this.gaps, `${subject} ${parent?.split("/")[0]} ${key}`, search)
      : search();
    const [was, is] = [found.parent, parent].map((name) => name?.split("/")[1] ?? "");
    if (typeof found.gap === "string" || was === is) return found.gap;
    return JSON.parse(
      JSON.stringify(found.gap)
        .replaceAll(`/${was}/logs/`, `/${is}/logs/`)
        .replaceAll(`_id":"${was}"`, `_id":"${is}"`),
    ) as LogEntry;
  }
}

/** Replay takes every project to lie under a watched folder, so sources are compared by name too. */
function compareOrigins(who: string, before: readonly Origin[], after: readonly Origin[]): Observation[] {
  const missingFrom = (others: readonly Origin[], origins: readonly Origin[]): string[] => {
    const reach = new Set(
      others.flatMap(({ parent, includeChildren }) => [`${parent} false`, `${parent} ${includeChildren}`]),
    );
    return unique(
      origins
        .filter(({ parent, includeChildren }) => !reach.has(`${parent} ${includeChildren}`))
        .map(({ parent }) => parent),
    ).sort();
  };
  const names = (parents: readonly string[]): string => shortListOf(parents.map(placeName));
  const [lost, gained] = [missingFrom(after, before), missingFrom(before, after)];
  const observations: Observation[] =
    gained.length > 0 ? [{ effect: "strengthens", message: `${who} now covers ${names(gained)}.` }] : [];
  if (lost.length === 0) return observations;

  const wide = after.filter(({ includeChildren }) => includeChildren).map(({ parent }) => parent);
  const organization = gained.find((parent) => parent.startsWith("organizations/") && wide.includes(parent));
  const newlyWide = gained.filter((parent) => wide.includes(parent));
  if (lost.some((parent) => parent.startsWith("organizations/")) || newlyWide.length === 0) {
    return [...observations, { effect: "weakens", message: `${who} no longer covers ${names(lost)}.` }];
  }
  const replaced = `${who} covers ${names(lost)} only as a part of ${names(newlyWide)}`;
  return [
    ...observations,
    organization
      ? { effect: "neutral", message: `${replaced}, which is assumed.` }
      : { effect: "undecided", message: `${replaced}, which Terraform does not tell.` },
  ];
}

function describeEntry(entry: LogEntry): string {
  const place = placeName(parentOf(entry.logName));
  if (!isCloudAccess(entry)) return `${entry.jsonPayload ? "a Workspace access" : "an entry"} in ${place}`;
  const { reason = [], accesses = [], location } = entry.jsonPayload;
  const some = (values: readonly (string | undefined)[], none: string): string =>
    listOf(values.filter((value) => value !== undefined)) || none;
  const what = some(
    accesses.map(({ methodName }) => methodName),
    "an access",
  );
  return `${what} for ${some(
    reason.map(({ type }) => type),
    "no reason",
  )} from ${location?.principalPhysicalLocationCountry ?? "no known country"} in ${place}`;
}
