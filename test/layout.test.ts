import { spawnSync } from "node:child_process";
import { join } from "node:path";

/** The rules that the linter says a file breaks if it has this text. */
function brokenRules(path, text) {
  const args = ["eslint", "--stdin", "--stdin-filename", path, "--format", "json"];
  const { stdout } = spawnSync("npx", args, { cwd: join(__dirname, ".."), input: text, encoding: "utf8" });
  return JSON.parse(stdout)[0].messages.map(({ ruleId }) => ruleId);
}

test("the linter refuses a cycle of types, an import from the other half, and folded conditions", () => {
  const text = `
    import type { Deployment } from "./model";
    import type { Policy } from "../policy/monitor";
    export type Both = [Deployment, Policy];
    export const fold = (a: boolean, b: boolean): number[] => [...(a ? [1] : []), a ? 1 : b ? 2 : 3];`;
  expect(brokenRules("lib/deployment/doubt.ts", text)).toEqual([
    "local/no-import-cycle",
    "no-restricted-imports",
    "no-restricted-syntax",
    "no-nested-ternary",
  ]);
});
