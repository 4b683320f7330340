import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Argument, Command, CommanderError, Option } from "commander";
import { plainText } from "../util/escape";
import { InputError } from "../util/input-error";
import {
  diffCommand,
  drillCommand,
  replayCommand,
  reviewCommand,
  type Outcome,
  type Streams,
} from "./commands";

const DEPLOYMENT =
  "a cdktf.out folder, a stack's folder or cdk.tf.json, or the output of terraform show -json";

/** Runs the command line and returns its exit code. */
export async function run(args: readonly string[], streams: Streams): Promise<number> {
  let failed = false;
  const program = buildProgram(streams, (outcome) => {
    streams.stdout.write(outcome.output);
    failed = outcome.failed;
  });
  try {
    await program.parseAsync(args, { from: "user" });
    return failed ? 1 : 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    // Exit 1 is a verdict, so not even a fault of ours may end with it.
    const lines =
      error instanceof InputError
        ? [`error: ${error.message}`]
        : `internal error: ${(error as Error).stack}`.split("\n");
    streams.stderr.write(plainText(lines));
    return 2;
  }
}

export function buildProgram(streams: Streams, finish: (outcome: Outcome) => void): Command {
  const { version } = JSON.parse(readFileSync(join(__dirname, "../../package.json"), "utf8")) as {
    version: string;
  };
  const program = new Command("access-transparency")
    .description(
      "Shows what Access Transparency monitoring will do, from its Terraform. Needs no credentials or network.",
    )
    .version(version)
    .exitOverride()
    .configureOutput({
      writeOut: (text) => streams.stdout.write(text),
      writeErr: (text) => streams.stderr.write(text),
    })
    .addHelpText(
      "after",
      `${examples("replay --logs entries.json", "review", "diff main.out cdktf.out", "drill --alert legalRequest")}\n\nExit codes: 0 fine, 1 the verdict that each command names, 2 bad input or usage.`,
    );
  const command = (name: string, description: string, ...formats: string[]): Command =>
    program
      .command(name)
      .description(description)
      .addOption(
        new Option("--format <format>", "the form of the output")
          .choices(["text", "json", ...formats])
          .default("text"),
      );
  const deployment = (): Argument => new Argument("[deployment]", DEPLOYMENT).default("cdktf.out");

  command("replay", "which alerts would these exported entries have opened, and when?", "html")
    .addArgument(deployment())
    .requiredOption("--logs <paths...>", "exported entries: files, folders, or - for standard input")
    .option("--fail-on-alert", "exit with 1 if an alert opens or cannot be evaluated")
    .addHelpText(
      "after",
      examples(
        "replay --logs entries.json",
        "replay plan.json --logs archive/ more.csv --format html > replay.html",
      ),
    )
    .action(async (path: string, options: Parameters<typeof replayCommand>[1]) =>
      finish(await replayCommand(path, options, streams)),
    );

  command(
    "review",
    "what is watched, who is told, who can read, and what is wrong? Exits with 1 on an error",
    "markdown",
  )
    .addArgument(deployment())
    .addHelpText("after", examples("review", "review cdktf.out/stacks/security --format markdown"))
    .action((path: string, options: Parameters<typeof reviewCommand>[1]) =>
      finish(reviewCommand(path, options)),
    );

  command(
    "diff",
    "what does this change do to the monitoring? Exits with 1 if it weakens it, or may",
    "markdown",
  )
    .argument("<before>", DEPLOYMENT)
    .argument("<after>", "the same, after the change")
    .addHelpText("after", examples("diff main.out cdktf.out", "diff state.json plan.json --format markdown"))
    .action((before: string, after: string, options: Parameters<typeof diffCommand>[2]) =>
      finish(diffCommand(before, after, options)),
    );

  command("drill", "which commands make this alert fire for real? Runs nothing itself")
    .addArgument(deployment())
    .requiredOption("--alert <name>", "the alert to drill")
    .option("--stack <name>", "the stack, if several have that alert")
    .option("--project <id>", "write in this watched project instead of the source itself")
    .addHelpText(
      "after",
      examples("drill --alert legalRequest", "drill --alert burst --project acme-prod > drill.sh"),
    )
    .action((path: string, options: Parameters<typeof drillCommand>[1]) =>
      finish(drillCommand(path, options)),
    );
  return program;
}

function examples(...lines: readonly string[]): string {
  return `\nExamples:\n${lines.map((line) => `  access-transparency ${line}`).join("\n")}`;
}
