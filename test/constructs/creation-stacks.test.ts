import { Lazy } from "cdktf";
import { AccessTransparencyMonitoring, AccessTransparencyRollout } from "../../lib";
import { EVERYTHING } from "../support/everything";
import { BASE, errorOf, newApp, stackOf } from "../support/stacks";

const capture = Error.captureStackTrace;
const PROPS = { ...BASE, ...EVERYTHING.central };

/** What `Error.captureStackTrace` was each time that `program` called `look`, which stands for the user's code. */
function capturesSeenBy(program) {
  const seen = new Set();
  program((result) => {
    seen.add(Error.captureStackTrace);
    return result;
  });
  return [...seen];
}

function watched(value, look) {
  if (typeof value !== "object" || value === null) return value;
  return new Proxy(value, {
    get: (target, key) => look(watched(target[key], look)),
    has: (target, key) => look(key in target),
    ownKeys: (target) => look(Reflect.ownKeys(target)),
    getPrototypeOf: (target) => look(Object.getPrototypeOf(target)),
  });
}

function overriding(method, look) {
  class Stack extends AccessTransparencyMonitoring {
    [method](element) {
      return look(super[method](element));
    }
  }
  new Stack(newApp(), "test", PROPS);
}

const rollout = (props) => new AccessTransparencyRollout(newApp(), "at", props);
const ROLLOUT = { ...EVERYTHING.local, waves: { all: ["acme-prod"] } };

test.each([
  [
    "a proxy or getter in props",
    (look) => new AccessTransparencyMonitoring(newApp(), "test", watched(PROPS, look)),
  ],
  [
    "a proxy or getter in a rollout's props",
    (look) =>
      rollout(
        watched({ ...ROLLOUT, overrides: { "acme-prod": { alerts: { all: { moreThan: 1 } } } } }, look),
      ),
  ],
  [
    "a token's resolver",
    (look) => stackOf({ ...PROPS, project: Lazy.stringValue({ produce: () => look("acme-prod") }) }),
  ],
  ["a subclass's allocateLogicalId", (look) => overriding("allocateLogicalId", look)],
  ["a subclass's getLogicalId", (look) => overriding("getLogicalId", look)],
  ["the address of a dependency", (look) => stackOf({ dependsOn: [watched({ fqn: "module.base" }, look)] })],
  ["configure", (look) => rollout({ ...ROLLOUT, configure: look })],
])("%s runs with stack traces on", (_, program) => {
  expect(capturesSeenBy(program)).toEqual([capture]);
});

test("the stack class, and a subclass that names nothing, skip the traces of their own blocks", () => {
  class Stack extends AccessTransparencyMonitoring {}
  for (const { monitor } of [stackOf(), new Stack(newApp(), "test", BASE)])
    expect(monitor.alerts.burst.policy.documentation.creationStack).toEqual([]);
});

test("stack traces are back on after the monitor has failed to build", () => {
  let calls = 0;
  const produce = () => {
    calls++;
    throw new Error("No value.");
  };
  expect(errorOf(() => stackOf({ project: Lazy.stringValue({ produce }) }))).toContain("No value.");
  expect([calls, Error.captureStackTrace]).toEqual([1, capture]);
});
