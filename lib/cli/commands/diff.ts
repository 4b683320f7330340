import { needsAttention } from "../../diff/change";
import { diff } from "../../diff/diff";
import { diffDocument } from "../../output/diff/diff-document";
import { diffJson } from "../../output/diff/diff-json";
import {
  DEPLOYMENT,
  examples,
  formatOption,
  loadSetup,
  render,
  type AddCommand,
  type DocumentFormat,
  type Outcome,
} from "../command";

interface Options {
  readonly format: DocumentFormat;
}

export const addDiff: AddCommand = (program, finish) => {
  program
    .command("diff")
    .description("what does this change do to the monitoring? Exits with 1 if it weakens it, or may")
    .addOption(formatOption("markdown"))
    .argument("<before>", DEPLOYMENT)
    .argument("<after>", "the same, after the change")
    .addHelpText("after", examples("diff main.out cdktf.out", "diff state.json plan.json --format markdown"))
    .action((before: string, after: string, options: Options) => finish(runDiff(before, after, options)));
};

function runDiff(before: string, after: string, { format }: Options): Outcome {
  const result = diff(loadSetup(before), loadSetup(after));
  return {
    output: render(result, format, { json: diffJson, document: diffDocument }),
    failed: result.changes.some(needsAttention),
  };
}
