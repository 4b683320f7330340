import { groupBy, unique } from "../util/collections";
import { countOf, shortListOf } from "../util/words";
import { section, type Block } from "../output/document";
import type { Finding } from "./finding";
import { mermaid } from "./flow";
import type { Review } from "./review";
import { generalize, TOPICS, type Summary } from "./summary";

const TOPIC_KEYS = Object.keys(TOPICS) as (keyof typeof TOPICS)[];

/** A review as a reader meets it: what is wrong, then what it does. */
export function reviewDocument({ findings, summaries, assumptions }: Review): Block[] {
  const count = (level: string): string =>
    countOf(findings.filter((item) => item.level === level).length, level);
  const [common] = summaries;
  return [
    {
      title: `Access Transparency review: ${count("error")}, ${count("warning")}${findings.some(({ level }) => level === "note") ? `, ${count("note")}` : ""}`,
    },
    ...(findings.length > 0 ? [{ heading: "Findings" }, ...findingBlocks(findings)] : []),
    ...section("Assumed", assumptions),
    ...summaries.flatMap((summary) =>
      common && summary !== common && common.stacks.length > 1
        ? exceptionBlocks(summary, common)
        : storyBlocks(summary),
    ),
  ];
}

function findingBlocks(findings: readonly Finding[]): Block[] {
  return [...groupBy(findings, ({ id, message }) => `${id} ${generalize(message, undefined)}`).values()].map(
    (same) => {
      const [{ level, id, message, fix }] = same;
      const places = unique(
        same.map(({ stack, resource }) => [stack, resource].filter(Boolean).join("/")),
      ).filter(Boolean);
      return {
        label: `${level} ${id}`,
        item: message,
        details: [...(places.length > 0 ? [`In ${shortListOf(places, 3)}`] : []), `Fix: ${fix}`],
      };
    },
  );
}

function titleOf({ stacks }: Summary): string {
  return stacks.length === 1
    ? `Stack ${stacks[0]}`
    : `${countOf(stacks.length, "stack")} alike: ${shortListOf(stacks)}`;
}

function coverageBlocks({ coverage }: Summary): Block[] {
  const rows = coverage.map(({ reason, reading, changing }) => [reason, reading, changing]);
  return [
    { heading: "The highest severity that one access reaches" },
    { table: [["Reason", "Reads", "Can change content"], ...rows] },
  ];
}

function storyBlocks(summary: Summary): Block[] {
  return [
    { title: titleOf(summary) },
    ...TOPIC_KEYS.flatMap((topic) => section(TOPICS[topic], summary[topic])),
    ...coverageBlocks(summary),
    ...(summary.flow.length > 0 ? [{ markdownOnly: mermaid(summary.flow) }] : []),
  ];
}

/** A stack of a rollout, by how it differs from most. */
function exceptionBlocks(summary: Summary, common: Summary): Block[] {
  const only = (one: Summary, other: Summary): string[] =>
    TOPIC_KEYS.flatMap((topic) => one[topic].filter((line) => !other[topic].includes(line)));
  const own = only(summary, common);
  const subjectOf = (line: string): string => line.replace(/( \([^)]*\))?: .*/s, "");
  const replaced = new Set(own.map(subjectOf));
  return [
    { title: `Exception: ${titleOf(summary).replace(/^Stack /, "")}` },
    ...section("Has instead or besides", own),
    ...section(
      "Lacks",
      only(common, summary).filter((line) => !replaced.has(subjectOf(line))),
    ),
    ...(JSON.stringify(summary.coverage) === JSON.stringify(common.coverage) ? [] : coverageBlocks(summary)),
  ];
}
