import type { Finding } from "../../review/finding";
import type { Review } from "../../review/review";
import type { CoverageRow } from "../../review/summary/coverage";
import type { Summary } from "../../review/summary/summarize";
import { describeAssumption } from "../words/doubts";
import { describeCoverageRow } from "./describe-coverage";
import { describeFlow, type LabelledEdge } from "./describe-flow";
import { describeProblem } from "./describe-problem";
import { describeAllTopics, type TopicLines } from "./describe-topics";

/** What `review --format json` prints. Users' scripts read it, so keys are only ever added. */
export interface ReviewJson {
  readonly findings: readonly FindingJson[];
  readonly summaries: readonly SummaryJson[];
  readonly assumptions: readonly string[];
}

interface FindingJson extends Pick<Finding, "id" | "level" | "stack" | "resource"> {
  readonly message: string;
  readonly fix: string;
}

interface SummaryJson extends TopicLines {
  readonly stacks: readonly string[];
  readonly coverage: readonly Record<keyof CoverageRow, string>[];
  readonly flow: readonly LabelledEdge[];
}

export function reviewJson({ findings, summaries, assumptions }: Review): ReviewJson {
  return {
    findings: findings.map(findingJson),
    summaries: summaries.map(summaryJson),
    assumptions: assumptions.map(describeAssumption),
  };
}

function findingJson({ id, level, stack, resource, problem }: Finding): FindingJson {
  return { id, level, stack, resource, ...describeProblem(problem) };
}

function summaryJson(summary: Summary): SummaryJson {
  return {
    stacks: summary.stacks,
    ...describeAllTopics(summary),
    coverage: summary.coverage.map(describeCoverageRow),
    flow: describeFlow(summary.flow),
  };
}
