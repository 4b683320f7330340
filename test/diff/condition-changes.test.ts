import { changesOf } from "../support/diff";
import { local } from "../support/plain-terraform";
import { synth } from "../support/stacks";

const between = (before, after) =>
  changesOf(synth({ alerts: { a: before } }), synth({ alerts: { a: after } }));
const windowOf = (seconds, threshold = {}) =>
  local({ aggregation: { alignment_period: `${seconds}s` }, threshold });

test.each([
  ["a longer window", { within: "1h" }, { within: "24h" }],
  ["a window longer than ten minutes", { within: "10m" }, { within: "1h" }],
  ["a coarser per", { per: ["project", "reason"] }, { per: ["project"] }],
])("at a threshold of 0, %s swallows accesses, and the reverse strengthens", (_, strong, weak) => {
  expect(between(strong, weak)[0]).toMatchObject({
    effect: "weakens",
    message: expect.stringContaining("an open incident swallows later accesses"),
  });
  expect(between(weak, strong)[0].effect).toBe("strengthens");
});

test.each([[{ within: "24h", per: ["reason"] }], [{ within: "10m", per: ["project", "reason", "country"] }]])(
  "going from a higher threshold to 0 is no weakening with %j",
  (after) =>
    expect(between({ moreThan: 5, within: "1h", per: ["project"] }, after)[0].effect).toBe("strengthens"),
);

test.each([
  ["weakens", "a window below ten minutes", windowOf(600), windowOf(300)],
  ["weakens", "that with a lower threshold", windowOf(600, { threshold_value: 5 }), windowOf(300)],
  ["strengthens", "a window that grows to ten minutes", windowOf(300), windowOf(600)],
  [
    "weakens",
    "a shorter window where the count has to last",
    windowOf(3600, { duration: "1800s" }),
    windowOf(600, { duration: "1800s" }),
  ],
  [
    "weakens",
    "a later auto-close",
    ...["1800s", "86400s"].map((auto_close) => local({ policy: { alert_strategy: { auto_close } } })),
  ],
])("at a threshold of 0, %s: %s", (effect, _, before, after) =>
  expect(changesOf(before, after)[0].effect).toBe(effect),
);
