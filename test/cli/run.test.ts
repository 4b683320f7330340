import { run } from "../../lib/cli/run";
import { accessEntry } from "../../lib/testing/access-entry";
import { version } from "../../package.json";
import { cli } from "../support/cli";
import { local } from "../support/plain-terraform";
import { file } from "../support/scratch";
import { synth } from "../support/stacks";

const sound = () => file(synth({ drills: true }));
const logs = (facts = {}) => file([accessEntry({ project: "acme-prod", ...facts })]);

test.each([
  [0, () => ["replay", sound(), "--logs", logs()]],
  [1, () => ["replay", sound(), "--logs", logs(), "--fail-on-alert"]],
  [0, () => ["replay", sound(), "--logs", logs({ project: "acme-data" }), "--fail-on-alert"]],
  [
    1,
    () => ["replay", file(local({ policy: { enabled: "${var.x}" } })), "--logs", file([]), "--fail-on-alert"],
  ],
  [0, () => ["review", file(local({ policy: { enabled: false } }))]],
  [1, () => ["review", file(local({ resourceType: "project" }))]],
  [0, () => ["diff", file(synth({ alerts: { anyAccess: { per: ["project"] } } })), sound()]],
  [1, () => ["diff", sound(), file(synth({ alerts: { a: {} } }))]],
  [1, () => ["diff", file(local()), file(local({ threshold: { threshold_value: "${var.x}" } }))]],
  [0, () => ["drill", sound(), "--alert", "burst"]],
])("exits with %i (%#)", async (expected, args) => {
  const { code, stdout, stderr } = await cli(args());
  expect([code, stdout.length > 0, stderr]).toEqual([expected, true, ""]);
});

test.each([
  ["--logs", () => ["replay", sound()]],
  ["no such file", () => ["replay", sound(), "--logs", "no-such.json"]],
  ["Allowed choices", () => ["review", sound(), "--format", "html"]],
  ["Did you mean review?", () => ["reviw"]],
  ["missing required argument", () => ["diff", sound()]],
  ["must be a project's id", () => ["drill", sound(), "--alert", "burst", "--project", "a;b"]],
])("bad usage is exit 2 without a stack trace: %s", async (words, args) => {
  const { code, stdout, stderr } = await cli(args());
  expect([code, stdout]).toEqual([2, ""]);
  expect(stderr).toContain(words);
  expect(stderr).not.toMatch(/\n\s+at /);
});

test("has a version, and examples in every help", async () => {
  expect(await cli(["--version"])).toMatchObject({ code: 0, stdout: `${version}\n` });
  for (const command of [[], ["replay"], ["review"], ["diff"], ["drill"]])
    expect((await cli([...command, "--help"])).stdout).toContain("Examples:");
});

test("log text stays text in the terminal and in the page", async () => {
  const product = '<script>alert("x")</script>\u001b[2J\u009b\u202e\n';
  const output = async (format) =>
    (await cli(["replay", sound(), "--logs", logs({ product }), "--format", format])).stdout;
  for (const format of ["text", "json", "html"])
    for (const char of "\u001b\u009b\u202e") expect(await output(format)).not.toContain(char);
  expect(JSON.parse(await output("json")).accesses.product[0].value).toBe(product);
  const page = await output("html");
  expect(page).toContain("&#60;script&#62;");
  expect(page).not.toMatch(/<script|\bsrc=|\bhref=/);
  expect(page.match(/class="(bar|incident WARNING)"/g)).toHaveLength(2);
});

test("shows progress on a terminal, and clears it", async () => {
  jest.useFakeTimers({ doNotFake: ["nextTick", "setImmediate"] });
  async function* slowly() {
    yield Buffer.from(`${JSON.stringify(accessEntry({ project: "acme-prod" }))}\n`.repeat(200));
    jest.advanceTimersByTime(600);
  }
  const shown = [];
  await run(["replay", sound(), "--logs", "-"], {
    stdin: slowly(),
    stdout: { write() {} },
    stderr: { isTTY: true, write: (text) => shown.push(text) },
  });
  jest.useRealTimers();
  expect(shown).toEqual(["\r\x1b[K200 entries read", "\r\x1b[K"]);
});
