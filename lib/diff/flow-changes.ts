import { fromSources, passedBy, type EntryFlow } from "../deployment/entry-flow";
import type { Subject } from "../deployment/subjects";
import { parseResourceName, type ResourceName } from "../google/resource-name";
import { isCloudAccess, type LogEntry } from "../log/entry";
import { parentOf } from "../log/log-names";
import { and, keyOf, not, or, type Query } from "../query/tree";
import { groupBy } from "../util/collections";
import { sameStructure } from "../util/structure";
import type { Verdict } from "./change";
import type { EntrySearch, Gap } from "./entry-search";
import type { EntrySummary } from "./facts/flows";
import type { Recipient } from "./facts/shapes";
import { sourceChanges } from "./source-changes";

/** The entries that arrive at one alert or destination, before and after. */
export interface Flows {
  readonly recipient: Recipient;
  readonly subject: Subject | undefined;
  readonly before: EntryFlow;
  readonly after: EntryFlow;
  /** What other alerts catch afterwards. An example that they miss too is preferred. */
  readonly caughtElsewhere?: () => Query;
}

/** Whether entries are lost or gained. */
export function flowChanges(flows: Flows, search: EntrySearch): Verdict[] {
  const { recipient: subject, before, after } = flows;
  if (after.obstacle) {
    if (before.obstacle) return [];
    return [{ effect: "weakens", fact: { kind: "blocked", subject, obstacle: after.obstacle } }];
  }

  const sources = sourceChanges(subject, before.origins, after.origins);
  if (keyOf(before.query) === keyOf(after.query) && sameStructure(before.opaque, after.opaque))
    return sources;
  const loss = lossOfEntries(flows, search) ?? lossFromOneSource(flows, search);
  if (loss) return [...sources, loss];
  if (sources.length > 0) return sources;

  const gains = typeof search.gap(after, before.query, flows.subject) === "object";
  return gains ? [{ effect: "strengthens", fact: { kind: "entries-gained", subject } }] : [];
}

function lossOfEntries(flows: Flows, search: EntrySearch): Verdict | undefined {
  const { recipient: subject, before, after, caughtElsewhere } = flows;
  const doubt = before.opaque ?? after.opaque;
  const lost = doubt ? "undecided" : search.gap(before, after.query, flows.subject);
  if (lost === "none") return undefined;
  if (lost === "undecided")
    return { effect: "undecided", fact: { kind: "entries-undecided", subject, doubt } };

  const allLost = { ...before, query: and(before.query, not(after.query)) };
  const missedByAll = caughtElsewhere && search.gap(allLost, caughtElsewhere(), flows.subject);
  const entry = typeof missedByAll === "object" ? missedByAll : lost;
  // An entry from a source that is not known could not be replayed.
  const example = before.doubt || after.doubt ? undefined : entry;
  return { effect: "weakens", fact: { kind: "entries-lost", subject, entry: summarize(entry) }, example };
}

/** In one query, the sink of one folder would make up for what another's has lost, so each is compared alone too. */
function lossFromOneSource(
  { recipient, subject, before, after }: Flows,
  search: EntrySearch,
): Verdict | undefined {
  if (!after.origins.some(({ includeChildren }) => includeChildren)) return undefined;
  const freshSinks = groupBy(after.sinks, ({ source }) => source);
  const gaps = new Map<ResourceName, Gap>();
  for (const [source, sinks] of groupBy(before.sinks, (sink) => sink.source)) {
    const successors = freshSinks.get(source);
    if (!successors) continue;
    const [passed, passes] = [or(...sinks.map(passedBy)), or(...successors.map(passedBy))];
    if (keyOf(passed) === keyOf(passes)) continue;
    const own = sinks.some(({ includeChildren }) => includeChildren)
      ? passed
      : and(fromSources([source]), passed);
    const gap = search.gap({ ...before, query: and(before.query, own) }, passes, subject);
    if (gap !== "none") gaps.set(source, gap);
  }
  if (gaps.size === 0) return undefined;
  const effect = [...gaps.values()].every((gap) => gap === "undecided") ? "undecided" : "weakens";
  return { effect, fact: { kind: "sources-narrowed", subject: recipient, sources: [...gaps.keys()] } };
}

function summarize(entry: LogEntry): EntrySummary {
  const source = parseResourceName(parentOf(entry.logName));
  if (!isCloudAccess(entry))
    return { payload: entry.jsonPayload ? "workspace" : "other", source, methods: [], reasons: [] };
  const { reason = [], accesses = [], location } = entry.jsonPayload;
  return {
    payload: "cloud",
    source,
    methods: accesses.flatMap(({ methodName }) => methodName ?? []),
    reasons: reason.flatMap(({ type }) => type ?? []),
    country: location?.principalPhysicalLocationCountry,
  };
}
