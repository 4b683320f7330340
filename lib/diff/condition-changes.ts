import { labelName } from "../deployment/describe-alert";
import type { Alert, LogMatch, Threshold } from "../deployment/model";
import { describeDuration } from "../util/time";
import { formatNumber, listOf } from "../util/words";
import { trend, type Observation } from "./change";

/** All that decides when an alert fires, apart from which entries reach it and whether it is enabled. */
export function settingsOf({ condition, unknown }: Alert): string {
  if (condition.kind === "logMatch")
    return JSON.stringify([
      unknown,
      condition.rateLimitSeconds,
      condition.autoCloseSeconds,
      Object.values(condition.extractors).sort(),
    ]);
  if (condition.kind === "other" || condition.unmodelled || unknown || !condition.metric)
    return JSON.stringify([unknown, condition.fingerprint]);
  return JSON.stringify([
    condition.moreThan,
    condition.windowSeconds,
    condition.holdSeconds,
    groupsOf(condition),
    labelTestsOf(condition),
  ]);
}

/** Labels by what they hold, so that renaming one changes nothing. */
function groupsOf({ per, metric }: Threshold): string[] {
  return per.map((label) => metric?.extractors[labelName(label)] ?? label).sort();
}

function labelTestsOf({ labelTests, metric }: Threshold): string[] {
  return labelTests.map(({ label, text }) => text + (metric?.extractors[labelName(label)] ?? "")).sort();
}

/** What happens to the way in which an alert counts. */
export function conditionChanges(who: string, before: Alert, after: Alert): Observation[] {
  if (settingsOf(before) === settingsOf(after)) return [];
  const [old, fresh] = [readable(before), readable(after)];
  if (!old || !fresh) {
    return [
      {
        effect: "undecided",
        message: `${who} has another condition, which cannot be compared: ${after.unknown ?? before.unknown ?? "it is not modelled"}.`,
      },
    ];
  }
  if (old.kind === "threshold" && fresh.kind === "threshold") return thresholdChanges(who, old, fresh);
  if (old.kind === "logMatch" && fresh.kind === "logMatch") return logMatchChanges(who, old, fresh);
  if (fresh.kind === "logMatch")
    return [
      {
        effect: "strengthens",
        message: `${who} fires on each entry and carries its details, up to 20 times a day.`,
      },
    ];
  return [
    {
      effect: "weakens",
      message: `${who} counts instead of firing on each entry, so it misses late entries and carries no details.`,
    },
  ];
}

function readable({ condition, unknown }: Alert): Threshold | LogMatch | undefined {
  if (unknown || condition.kind === "other") return undefined;
  return condition.kind === "threshold" && (condition.unmodelled || !condition.metric)
    ? undefined
    : condition;
}

function thresholdChanges(who: string, old: Threshold, fresh: Threshold): Observation[] {
  const [oldGroups, freshGroups] = [groupsOf(old), groupsOf(fresh)];
  const finer = freshGroups.some((group) => !oldGroups.includes(group));
  const per = ({ per }: Threshold): string =>
    per.length > 0 ? `per ${listOf(per.map(labelName))}` : "all together";
  const [oldTests, freshTests] = [labelTestsOf(old), labelTestsOf(fresh)];
  const testsAdded = freshTests.filter((test) => !oldTests.includes(test));
  const labelEffect =
    testsAdded.length === 0
      ? "strengthens"
      : oldTests.every((test) => freshTests.includes(test))
        ? "weakens"
        : "undecided";
  return [
    ...trend(
      old.moreThan,
      fresh.moreThan,
      "less",
      `${who} fires above ${formatNumber(fresh.moreThan)} instead of above ${formatNumber(old.moreThan)}.`,
    ),
    ...trend(
      old.windowSeconds,
      fresh.windowSeconds,
      "more",
      `${who} counts over ${describeDuration(fresh.windowSeconds)} instead of ${describeDuration(old.windowSeconds)}.`,
    ),
    ...trend(
      old.holdSeconds,
      fresh.holdSeconds,
      "less",
      `${who} waits ${describeDuration(fresh.holdSeconds)} instead of ${describeDuration(old.holdSeconds)} before it fires.`,
    ),
    ...(oldGroups.join() === freshGroups.join()
      ? []
      : [
          {
            effect: finer ? "weakens" : "strengthens",
            message: `${who} counts ${per(fresh)} instead of ${per(old)}.`,
          } as const,
        ]),
    ...(oldTests.join() === freshTests.join()
      ? []
      : [
          {
            effect: labelEffect,
            message: `${who} compares other labels: ${listOf(fresh.labelTests.map(({ text }) => text)) || "none"}.`,
          } as const,
        ]),
  ];
}

function logMatchChanges(who: string, old: LogMatch, fresh: LogMatch): Observation[] {
  const extracted = ({ extractors }: LogMatch): string => Object.values(extractors).sort().join();
  return [
    ...trend(
      old.rateLimitSeconds,
      fresh.rateLimitSeconds,
      "less",
      `${who} notifies at most every ${describeDuration(fresh.rateLimitSeconds)} instead of every ${describeDuration(old.rateLimitSeconds)}.`,
    ),
    ...trend(
      old.autoCloseSeconds,
      fresh.autoCloseSeconds,
      "less",
      `${who} keeps an incident open for ${describeDuration(fresh.autoCloseSeconds)} instead of ${describeDuration(old.autoCloseSeconds)}.`,
    ),
    ...(extracted(old) === extracted(fresh)
      ? []
      : [
          {
            effect: "undecided",
            message: `${who} extracts other labels, which changes what is one incident and how soon its daily cap is used up.`,
          } as const,
        ]),
  ];
}
