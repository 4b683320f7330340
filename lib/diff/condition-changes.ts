import type { Alert, LogMatch, SeriesLabel, Threshold } from "../deployment/model";
import { sameStructure, structureKey } from "../util/structure";
import { trend, type Effect, type Verdict } from "./change";
import type { AlertSubject } from "./facts/shapes";

/** All that decides when an alert fires, apart from which entries reach it and whether it is enabled. */
export function settingsOf(alert: Alert): unknown {
  const { condition, doubt } = alert;
  if (condition.kind === "logMatch")
    return [doubt, condition.rateLimitSeconds, condition.autoCloseSeconds, extractorsOf(condition)];
  if (condition.kind === "other" || !comparable(alert)) return [doubt, condition.fingerprint];
  const { moreThan, windowSeconds, holdSeconds } = condition;
  return [moreThan, windowSeconds, holdSeconds, groupsOf(condition), labelTestsOf(condition)];
}

/** What happens to the way in which an alert counts. */
export function conditionChanges(subject: AlertSubject, before: Alert, after: Alert): Verdict[] {
  if (sameStructure(settingsOf(before), settingsOf(after))) return [];
  const [old, fresh] = [comparable(before), comparable(after)];
  if (!old || !fresh)
    return [
      {
        effect: "undecided",
        fact: { kind: "condition-unreadable", subject, doubt: after.doubt ?? before.doubt },
      },
    ];
  if (old.kind === "threshold" && fresh.kind === "threshold") return thresholdChanges(subject, old, fresh);
  if (old.kind === "logMatch" && fresh.kind === "logMatch") return logMatchChanges(subject, old, fresh);
  if (fresh.kind === "logMatch")
    return [{ effect: "strengthens", fact: { kind: "becomes-log-match", subject } }];
  return [{ effect: "weakens", fact: { kind: "becomes-threshold", subject } }];
}

/** The alert's condition, if it is understood in full. */
function comparable({ condition, doubt }: Alert): Threshold | LogMatch | undefined {
  if (doubt || condition.kind === "other") return undefined;
  if (condition.kind === "threshold" && (condition.unmodelled || !condition.metric)) return undefined;
  return condition;
}

/** A label by what it holds, so that renaming it changes nothing. */
function contentOf({ owner, key }: SeriesLabel, { metric }: Threshold): string {
  const extractor = owner === "metric" ? metric?.extractors[key] : undefined;
  return extractor ?? `${owner}.${key}`;
}

function groupsOf(threshold: Threshold): string[] {
  return threshold.per.map((label) => contentOf(label, threshold)).sort();
}

function labelTestsOf(threshold: Threshold): string[] {
  return threshold.labelTests
    .map((test) => structureKey({ ...test, label: contentOf(test.label, threshold) }))
    .sort();
}

function extractorsOf({ extractors }: LogMatch): string[] {
  return Object.values(extractors).sort();
}

function isSubset(some: readonly string[], all: readonly string[]): boolean {
  return some.every((item) => all.includes(item));
}

function thresholdChanges(subject: AlertSubject, old: Threshold, fresh: Threshold): Verdict[] {
  return [
    ...trend("less", { kind: "threshold", subject, before: old.moreThan, after: fresh.moreThan }),
    ...trend("more", { kind: "window", subject, before: old.windowSeconds, after: fresh.windowSeconds }),
    ...trend("less", { kind: "hold", subject, before: old.holdSeconds, after: fresh.holdSeconds }),
    ...groupingChange(subject, old, fresh),
    ...labelTestChange(subject, old, fresh),
  ];
}

function groupingChange(subject: AlertSubject, old: Threshold, fresh: Threshold): Verdict[] {
  if (sameStructure(groupsOf(old), groupsOf(fresh))) return [];
  // Each group has to pass the threshold by itself, so a new label makes it harder to.
  const effect = isSubset(groupsOf(fresh), groupsOf(old)) ? "strengthens" : "weakens";
  const keysOf = ({ per }: Threshold): string[] => per.map(({ key }) => key);
  return [{ effect, fact: { kind: "grouping", subject, before: keysOf(old), after: keysOf(fresh) } }];
}

function labelTestChange(subject: AlertSubject, old: Threshold, fresh: Threshold): Verdict[] {
  const [before, after] = [labelTestsOf(old), labelTestsOf(fresh)];
  if (sameStructure(before, after)) return [];
  let effect: Effect = "undecided";
  if (isSubset(after, before)) effect = "strengthens";
  else if (isSubset(before, after)) effect = "weakens";
  return [
    { effect, fact: { kind: "label-tests", subject, before: old.labelTests, after: fresh.labelTests } },
  ];
}

function logMatchChanges(subject: AlertSubject, old: LogMatch, fresh: LogMatch): Verdict[] {
  const verdicts = [
    ...trend("less", {
      kind: "rate-limit",
      subject,
      before: old.rateLimitSeconds,
      after: fresh.rateLimitSeconds,
    }),
    ...trend("less", {
      kind: "auto-close",
      subject,
      before: old.autoCloseSeconds,
      after: fresh.autoCloseSeconds,
    }),
  ];
  if (!sameStructure(extractorsOf(old), extractorsOf(fresh)))
    verdicts.push({ effect: "undecided", fact: { kind: "extractors", subject } });
  return verdicts;
}
