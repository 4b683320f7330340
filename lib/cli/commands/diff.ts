import { diff } from "../../diff/diff";
import { diffDocument } from "../../output/diff/diff-document";
import { diffJson } from "../../output/diff/diff-json";
import { DEPLOYMENT, examples, formatOption, loadSetup, type AddCommand, type Outcome } from "../command";
import { acceptOption, gate, type GateOptions } from "../gate";

export const addDiff: AddCommand = (program, finish) => {
  program
    .command("diff")
    .description("what does this change do to the monitoring? Exits with 1 if it weakens it, or may")
    .addOption(formatOption("markdown"))
    .addOption(acceptOption())
    .argument("<before>", DEPLOYMENT)
    .argument("<after>", "the same, after the change")
    .addHelpText(
      "after",
      examples(
        "diff main.out cdktf.out --accept accepted.yaml",
        "diff state.json plan.json --format markdown",
      ),
    )
    .action((before: string, after: string, options: GateOptions) => finish(runDiff(before, after, options)));
};

function runDiff(before: string, after: string, options: GateOptions): Outcome {
  const result = diff(loadSetup(before), loadSetup(after));
  return gate(result, options, { json: diffJson, document: diffDocument });
}
