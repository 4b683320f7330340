import { describeDays } from "../../lib/util/words";

test.each([
  [400, "400 days"],
  [3650, "3,650 days"],
  [1, "1 day"],
  [1.5, "1.5 days"],
  [4 / 3, "1.3 days"],
  [2_147_483_647 / 86_400, "24,855 days"],
  [23 / 24, "23 hours"],
  [1 / 24, "1 hour"],
  [0.04166666, "1 hour"],
  [1.5 / 24, "1.5 hours"],
  [600 / 86_400, "10 minutes"],
  [1 / 86_400, "1 second"],
  [0, "0 days"],
  [Infinity, "an unlimited time"],
])("a retention of %d days reads as %s", (days, words) => {
  expect(describeDays(days)).toBe(words);
});
