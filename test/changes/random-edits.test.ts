import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { ALERT_EDITS, BUCKET_EDITS, ONE_ALERT, SINK_EDITS } from "../support/edits";
import { harmOfEdit, stopsOf } from "../support/second-apply";
import { synth } from "../support/stacks";
import { describeWithTerraform } from "../support/terraform";

const TABLES = [ALERT_EDITS(), BUCKET_EDITS(), SINK_EDITS()];
const sidesOf = (table) => table.flatMap(([, before, after]) => [before, after]);

test("the tables edit every prop of a monitor", () => {
  const keysIn = (value) =>
    typeof value === "object"
      ? Object.entries(value ?? {}).flatMap(([key, inner]) => [key, ...keysIn(inner)])
      : [];
  const edited = new Set(keysIn(TABLES.map(sidesOf)));
  const props = readFileSync(join(__dirname, "../fixtures/public-surface.txt"), "utf8").matchAll(
    /^main (?:AccessTransparencyMonitoringProps|AlertRule|Match|Channel|Viewer|Watch|Sink|\w+Options)\.(?:\w+\.)*(\w+)$/gm,
  );
  const names = [...props].map(([, name]) => name);
  expect(names.length).toBeGreaterThan(80);
  expect(names.filter((name) => !edited.has(name))).toEqual([]);
});

/** The configuration, or nothing if the parts contradict each other. */
function synthIfValid(parts) {
  try {
    return synth(Object.assign({}, ONE_ALERT, ...parts));
  } catch {
    return undefined;
  }
}

describeWithTerraform("random pairs of policies", () => {
  test("either lose nothing, or are stopped with steps", async () => {
    const parts = TABLES.map((table) => fc.constantFrom(...sidesOf(table)));
    const changes = parts.map((part) => fc.option(part, { freq: 2 }));
    const count = { harmless: 0, stopped: 0 };
    await fc.assert(
      fc.asyncProperty(fc.tuple(...parts), fc.tuple(...changes), fc.boolean(), async (old, fresh, empty) => {
        const before = synthIfValid(old);
        const after = synthIfValid(old.map((part, index) => fresh[index] ?? part));
        fc.pre(before !== undefined && after !== undefined);
        const harm = await harmOfEdit(before, after, { empty });
        if (stopsOf(before, after).length === 0) expect(harm).toEqual([]);
        count[harm.length === 0 ? "harmless" : "stopped"]++;
      }),
      { numRuns: Number(process.env.RUNS ?? 30), endOnFailure: true },
    );
    expect(count.harmless).toBeGreaterThan(10);
  }, 1_800_000);
});
