import { acceptNothing, type Acceptance } from "../../accept/acceptance";
import { needsAttention, type Effect } from "../../diff/change";
import type { Change, Diff } from "../../diff/diff";
import { groupBy } from "../../util/collections";
import { structureKey } from "../../util/structure";
import { countOf, shortListOf } from "../../util/words";
import { acceptanceBlocks } from "../accept/acceptance-blocks";
import { section, type Block } from "../document";
import { describeAssumption } from "../words/doubts";
import { capitalize } from "../words/places";
import { describeFact } from "./describe-fact";
import { printSentence } from "./sentence";

const HEADLINES: Readonly<Record<Effect, string>> = {
  weakens: "this weakens the monitoring",
  undecided: "this may weaken the monitoring",
  strengthens: "this strengthens the monitoring",
  neutral: "the monitoring is as strong as before",
};

const MOST_ALERTS = 10;

/** A diff as a reviewer meets it: the verdict, then the changes from the worst to the most harmless. */
export function diffDocument(
  { changes, assumptions, hasSeveralStacks }: Diff,
  acceptance = acceptNothing({ changes }),
): Block[] {
  return [
    { title: `Access Transparency diff: ${headline(changes, acceptance)}` },
    ...changeSections(changes, hasSeveralStacks, acceptance),
    ...section("Assumed", assumptions.map(describeAssumption)),
    ...acceptanceBlocks(acceptance),
  ];
}

function headline(changes: readonly Change[], { reasons, failing }: Acceptance): string {
  const worst = failing.changes[0] ?? changes[0];
  if (!worst) return "nothing changes";
  const verdict = HEADLINES[worst.effect];
  if (reasons.size === 0) return verdict;
  const accepted = `${countOf(reasons.size, "change")} accepted`;
  if (failing.changes.length > 0) return `${verdict} (${accepted}, ${failing.changes.length} not)`;
  return needsAttention(worst) ? `${verdict}, and that is accepted` : `${verdict} (${accepted})`;
}

/** The changes under their effects, with what fails the run first and what is accepted next. */
export function changeSections(
  changes: readonly Change[],
  namesStacks: boolean,
  { reasons }: Acceptance,
): Block[] {
  const accepted = changes.filter((change) => reasons.has(change));
  const others = changes.filter((change) => !reasons.has(change));
  const ordered = [
    ...others.filter(needsAttention),
    ...accepted,
    ...others.filter((change) => !needsAttention(change)),
  ];
  const byHeading = groupBy(ordered, (change) =>
    reasons.has(change) ? `Accepted (${change.effect})` : capitalize(change.effect),
  );
  return [...byHeading].flatMap(([heading, same]) => [
    { heading },
    ...changeBlocks(same, namesStacks, reasons),
  ]);
}

/** One item for each change, except that alerts to which the same thing happens share one. */
function changeBlocks(
  changes: readonly Change[],
  namesStacks: boolean,
  reasons: Acceptance["reasons"],
): Block[] {
  const alike = groupBy(changes, (change) => {
    if (alertOf(change) === undefined) return change;
    return structureKey([{ ...change.fact, subject: undefined }, change.stacks, reasons.get(change)]);
  });
  return [...alike.values()].map((same) => {
    const [{ fact, example, stacks }] = same;
    const sentence = describeFact(fact);
    const alerts = shortListOf(
      same.flatMap((change) => alertOf(change) ?? []),
      MOST_ALERTS,
    );
    const details = [...(sentence.steps ?? [])];
    if (namesStacks) details.unshift(describeStacks(stacks));
    const reason = reasons.get(same[0]);
    if (reason) details.push(`Reason: ${reason}`);
    return {
      item: same.length > 1 ? `Each of the alerts ${alerts} ${sentence.text}` : printSentence(sentence),
      details,
      json: example,
    };
  });
}

function alertOf({ fact }: Change): string | undefined {
  const subject = "subject" in fact ? fact.subject : undefined;
  return typeof subject === "object" && "alert" in subject ? subject.alert : undefined;
}

function describeStacks(stacks: readonly string[]): string {
  return stacks.length > 1
    ? `In ${countOf(stacks.length, "stack")}: ${shortListOf(stacks)}`
    : `In ${shortListOf(stacks)}`;
}
