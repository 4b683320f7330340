// Usage: bare-loop FILE
// The least that any reader of one entry a line has to do.
import { createReadStream } from "node:fs";
import { createInterface } from "node:readline";

let count = 0;
createInterface({ input: createReadStream(process.argv[2] ?? "") })
  .on("line", (line) => (count += JSON.parse(line) ? 1 : 0))
  .on("close", () => console.log(count));
