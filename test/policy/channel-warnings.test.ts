import { recommendedAlerts } from "../../lib";
import { BASE, ORG, stackOf, warningsOf } from "../support/stacks";

const payments = { email: "payments@example.com" };
const pay = { when: { project: ["acme-pay-*"] }, notify: ["payments"] };
const warningsWith = (channels, alerts, more = {}) =>
  warningsOf(stackOf({ watch: ORG, channels: { ...BASE.channels, ...channels }, alerts, ...more }));

test("a channel that one rule names is warned of if it gets the others too", () => {
  expect(warningsWith({ payments }, { ...recommendedAlerts, pay })).toEqual([
    expect.stringMatching(
      /channels.payments is named in the notify of pay, but also receives .*legalRequest.* teams/,
    ),
  ]);
});

test("tamper alerts count among the others", () => {
  expect(warningsWith({ payments }, { pay }, { tamperAlerts: true })).toEqual([
    expect.stringContaining("also receives tamperAlerts"),
  ]);
});

test.each([
  ["the only channel", {}, { a: {}, b: { notify: ["security"] } }],
  ["a channel with minSeverity", { payments: { ...payments, minSeverity: "WARNING" } }, { a: {}, pay }],
  ["a channel that gets only what names it", { payments }, { a: { notify: ["security"] }, pay }],
  ["a channel that no rule names", { payments }, recommendedAlerts],
  [
    "the general channel beside a pager",
    { pager: { ...payments, minSeverity: "CRITICAL" } },
    { ...recommendedAlerts, quiet: { severity: "CRITICAL", notify: ["security"] } },
  ],
])("there is no warning for %s", (_, channels, alerts) => {
  expect(warningsWith(channels, alerts)).toEqual([]);
});
