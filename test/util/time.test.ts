import fc from "fast-check";
import { formatTime, parseTime } from "../../lib/util/time";

test("times are read and written as Date does", () => {
  fc.assert(
    fc.property(fc.integer({ min: -1e12, max: 4e12 }), fc.nat(9), (time, places) => {
      const text = new Date(time).toISOString();
      const cut = text.replace(
        /\.(\d+)Z/,
        (_, fraction) => `${places > 0 ? "." : ""}${`${fraction}987654`.slice(0, places)}Z`,
      );
      expect([formatTime(time), parseTime(cut)]).toEqual([text, Date.parse(cut)]);
    }),
    { numRuns: 2000 },
  );
});

test.each([
  ["2026-01-31 10:00:00.5 UTC", "2026-01-31T10:00:00.500Z"],
  ["2026-01-31T10:00:00+0130", "2026-01-31T08:30:00.000Z"],
  ["2026-01-31 10:00", "2026-01-31T10:00:00.000Z"],
])("reads %s", (text, expected) => expect(formatTime(parseTime(text))).toBe(expected));

test.each(["2026-02-30T00:00:00Z", "2026-13-01T00:00:00Z", "2026-01-01T25:00:00Z", "01/02/2026", ""])(
  "refuses %j",
  (text) => {
    expect(parseTime(text)).toBeNaN();
  },
);
