import { deploymentOf } from "../../lib/deployment/load";
import { synth } from "../support/stacks";

function nested(levels, wrap, innermost = { jobTitle: ["last"] }) {
  let when = innermost;
  for (let level = 0; level < levels; level++) when = wrap(when, level);
  return when;
}
const synthWith = (when) => synth({ alerts: { deep: { when } } });
const alone = (inner) => ({ anyOf: [inner] });

test("the commands read the deepest filter that synth accepts", () => {
  const branching = (inner, level) => ({
    filter: `labels.a${level}:*`,
    anyOf: [{ filter: `labels.b${level}:*` }, inner],
  });
  const deepest = nested(32, branching, { filter: "labels.x:* labels.y:*" });
  const { metrics } = deploymentOf([["main", synthWith(deepest)]]);
  expect(metrics.find(({ filter }) => filter.text.includes("labels.x")).filter.problem).toBeUndefined();

  const oneDeeper = nested(32, branching, { filter: "labels.x:* (labels.y:* OR labels.z:*)" });
  for (const when of [oneDeeper, nested(1000, branching)])
    expect(() => synthWith(when)).toThrow("alerts.deep.when makes a filter that nests more than 64");
});

test("anyOf can have 1,000 levels that add no parentheses", () => {
  expect(synthWith(nested(1000, alone))).toEqual(synthWith(nested(0, alone)));
  expect(() => synthWith(nested(1001, alone))).toThrow("at most 1,000 levels");
});

test("an anyOf that contains itself, or doubles on each level, is refused", () => {
  const cyclic = { anyOf: [] };
  cyclic.anyOf.push(cyclic);
  expect(() => synthWith(cyclic)).toThrow("contains itself");
  expect(() => synthWith(nested(50, (inner) => ({ anyOf: [inner, inner] })))).toThrow("20,000 alternatives");
});

test("a fault in a nested alternative is named by its path", () =>
  expect(() => synthWith(nested(2, alone, { reasons: [] }))).toThrow(
    "when.anyOf[0].anyOf[0].reasons is not a known key",
  ));
