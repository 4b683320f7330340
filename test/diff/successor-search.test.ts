import { needsAttention } from "../../lib/diff/change";
import { changesOf } from "../support/diff";
import { BASE, ORG, synth } from "../support/stacks";

const channels = { ...BASE.channels, pager: { email: "pager@example.com" } };
const between = (before, after) =>
  changesOf(...[before, after].map((alerts) => synth({ watch: ORG, channels, alerts })));
const messages = (changes) => changes.map(({ message }) => message);

const from = (...country) => ({ when: { country } });
const inside = (...project) => ({ when: { project } });
const [DE, US, BOTH] = [from("DE"), from("US"), from("DE", "US")];
const COUNT = { moreThan: 5, per: ["project"] };
const TWO_PROJECTS = inside("acme-one", "acme-two");
const halves = (settings) => ({
  b: { ...inside("acme-one"), ...settings },
  c: { ...inside("acme-two"), ...settings },
});

test.each([
  ["by match", BOTH, { b: DE, c: US }, "b and c"],
  ["with a part that keeps the name", BOTH, { a: DE, b: US }, "a and b"],
  ["by channel", DE, { a: { ...DE, notify: ["pager"] }, b: { ...DE, notify: ["security"] } }, "a and b"],
  [
    "by channel although it counts",
    COUNT,
    { b: { ...COUNT, notify: ["pager"] }, c: { ...COUNT, notify: ["security"] } },
    "b and c",
  ],
  ["by project where it counts per project", { ...TWO_PROJECTS, ...COUNT }, halves(COUNT), "b and c"],
  [
    "into one project and all others",
    { ...COUNT, when: { mutating: true } },
    {
      b: { ...COUNT, when: { mutating: true, project: ["acme-one"] } },
      c: { ...COUNT, when: { mutating: true, project: { notIn: ["acme-one"] } } },
    },
    "b and c",
  ],
])("an alert split %s is one neutral change", (_, a, after, parts) => {
  const changes = between({ a }, after);
  expect(changes.filter(({ effect }) => effect !== "neutral")).toEqual([]);
  expect(messages(changes).filter((message) => message.startsWith("The alert"))).toEqual([
    expect.stringContaining(`The alert a is split into ${parts},`),
  ]);
});

test.each([
  ["leaves entries out", { a: from("DE", "US", "FR") }, { b: DE, c: US }],
  ["leaves a channel out", { a: BOTH }, { b: DE, c: { ...US, notify: ["pager"] } }],
  ["lowers a severity", { a: { ...BOTH, severity: "ERROR" } }, { b: { ...DE, severity: "ERROR" }, c: US }],
  ["raises a threshold", { a: BOTH }, { b: DE, c: { ...US, moreThan: 1 } }],
  [
    "divides a project's count",
    { a: { ...BOTH, ...COUNT } },
    { a: { ...DE, ...COUNT }, b: { ...US, ...COUNT } },
  ],
  [
    "divides a count across projects",
    { a: { ...TWO_PROJECTS, moreThan: 5, per: ["reason"] } },
    halves({ moreThan: 5, per: ["reason"] }),
  ],
  ["leans on an unchanged alert", { a: BOTH, c: US }, { b: DE, c: US }],
  ["leans on another alert's successor", { a: BOTH, c: US }, { a: DE, d: from("US", "FR") }],
])("a split that %s weakens", (_, before, after) => expect(between(before, after)[0].effect).toBe("weakens"));

test("what a part does beyond the old alert is listed too", () => {
  const notify = ["security"];
  const changes = between({ a: { ...BOTH, notify } }, { b: DE, c: { ...from("US", "FR"), notify } });
  expect(messages(changes.filter(({ effect }) => effect !== "neutral"))).toEqual([
    "The alert b now notifies pager (email pager@example.com).",
    "The alert c gets more entries, and loses none.",
  ]);
});

test("alerts that overlap each find their own renamed successor", () => {
  const changes = between({ a: DE, b: BOTH }, { c: from("DE", "US", "FR"), d: from("DE", "NO") });
  expect(changes.filter(needsAttention)).toEqual([]);
  expect(messages(changes)).toEqual(
    expect.arrayContaining(["The alert a is now called d.", "The alert b is now called c."]),
  );
});

test("a split into more parts than the search tries is undecided", () => {
  const projects = Array.from({ length: 66 }, (_, index) => `acme-${index + 10}`);
  const parts = Object.fromEntries(projects.map((project) => [project, inside(project)]));
  expect(between({ a: inside(...projects) }, parts)[0]).toMatchObject({
    effect: "undecided",
    message: expect.stringContaining("whether the new alerts catch all that it did cannot be told"),
  });
});
