import { reviewDocument } from "../../output/review/review-document";
import { reviewJson } from "../../output/review/review-json";
import { review } from "../../review/review";
import {
  deploymentArgument,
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

export const addReview: AddCommand = (program, finish) => {
  program
    .command("review")
    .description(
      "what is watched, who is notified, who can read, and what is wrong? Exits with 1 on an error",
    )
    .addOption(formatOption("markdown"))
    .addArgument(deploymentArgument())
    .addHelpText("after", examples("review", "review cdktf.out/stacks/security --format markdown"))
    .action((path: string, options: Options) => finish(runReview(path, options)));
};

function runReview(path: string, { format }: Options): Outcome {
  const result = review(loadSetup(path));
  return {
    output: render(result, format, { json: reviewJson, document: reviewDocument }),
    failed: result.findings.some(({ level }) => level === "error"),
  };
}
