import { Readable } from "node:stream";
import { run } from "../../lib/cli/run";

export async function cli(args, input = []) {
  const seen = { stdout: "", stderr: "" };
  const stream = (name) => ({ write: (text) => (seen[name] += text) });
  const code = await run(args, {
    stdin: Readable.from(input),
    stdout: stream("stdout"),
    stderr: stream("stderr"),
  });
  return { code, ...seen };
}
