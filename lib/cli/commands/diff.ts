import { diff } from "../../diff/diff";
import { diffDocument } from "../../output/diff/diff-document";
import { diffJson } from "../../output/diff/diff-json";
import {
  DEPLOYMENT,
  examples,
  formatOption,
  loadSetup,
  type AddCommand,
  type Outcome,
  type Streams,
} from "../command";
import { acceptOption, gate, type GateOptions } from "../gate";
import { inventoryOption, loadHierarchy, type InventoryOptions } from "../inventory";

type Options = GateOptions & InventoryOptions;

export const addDiff: AddCommand = (program, finish, streams) => {
  program
    .command("diff")
    .description("what does this change do to the monitoring? Exits with 1 if it weakens it, or may")
    .addOption(formatOption("markdown"))
    .addOption(acceptOption())
    .addOption(inventoryOption())
    .argument("<before>", DEPLOYMENT)
    .argument("<after>", "the same, after the change")
    .addHelpText(
      "after",
      examples(
        "diff main.out cdktf.out --accept accepted.yaml",
        "diff state.json plan.json --format markdown",
      ),
    )
    .action(async (before: string, after: string, options: Options) =>
      finish(await runDiff(before, after, options, streams)),
    );
};

async function runDiff(before: string, after: string, options: Options, streams: Streams): Promise<Outcome> {
  const hierarchy = await loadHierarchy(options, streams);
  const result = diff(loadSetup(before, hierarchy), loadSetup(after, hierarchy));
  return gate(result, options, { json: diffJson, document: diffDocument });
}
