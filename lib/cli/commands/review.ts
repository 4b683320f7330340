import { reviewDocument } from "../../output/review/review-document";
import { reviewJson } from "../../output/review/review-json";
import { review } from "../../review/review";
import {
  deploymentArgument,
  examples,
  formatOption,
  loadSetup,
  type AddCommand,
  type Outcome,
} from "../command";
import { acceptOption, gate, type GateOptions } from "../gate";

export const addReview: AddCommand = (program, finish) => {
  program
    .command("review")
    .description(
      "what is watched, who is notified, who can read, and what is wrong? Exits with 1 on an error",
    )
    .addOption(formatOption("markdown"))
    .addOption(acceptOption())
    .addArgument(deploymentArgument())
    .addHelpText(
      "after",
      examples(
        "review",
        "review --accept accepted.yaml",
        "review cdktf.out/stacks/security --format markdown",
      ),
    )
    .action((path: string, options: GateOptions) => finish(runReview(path, options)));
};

function runReview(path: string, options: GateOptions): Outcome {
  const setup = loadSetup(path);
  const result = { ...review(setup), hasSeveralStacks: setup.deployment.stacks.length > 1 };
  return gate(result, options, { json: reviewJson, document: reviewDocument });
}
