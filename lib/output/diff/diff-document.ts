import type { Effect } from "../../diff/change";
import type { Change, Diff } from "../../diff/diff";
import { groupBy } from "../../util/collections";
import { structureKey } from "../../util/structure";
import { countOf, shortListOf } from "../../util/words";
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
export function diffDocument({ changes, assumptions, hasSeveralStacks }: Diff): Block[] {
  const [worst] = changes;
  const blocks: Block[] = [
    { title: `Access Transparency diff: ${worst ? HEADLINES[worst.effect] : "nothing changes"}` },
  ];
  for (const [effect, same] of groupBy(changes, (change) => change.effect))
    blocks.push({ heading: capitalize(effect) }, ...changeBlocks(same, hasSeveralStacks));
  blocks.push(...section("Assumed", assumptions.map(describeAssumption)));
  return blocks;
}

/** One item for each change, except that alerts to which the same thing happens share one. */
export function changeBlocks(changes: readonly Change[], namesStacks: boolean): Block[] {
  const alike = groupBy(changes, (change) => {
    const isAboutAlert = alertOf(change) !== undefined;
    return isAboutAlert ? structureKey([{ ...change.fact, subject: undefined }, change.stacks]) : change;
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
