import fc from "fast-check";
import { thresholdIncidents } from "../../lib/replay/incidents";
import { thresholdHistory } from "../../lib/replay/threshold-history";
import { TimeSeries } from "../../lib/replay/time-series";
import { accessEntry } from "../../lib/testing";
import { cli } from "../support/cli";
import { replayJson } from "../support/replay";
import { file } from "../support/scratch";
import { synth } from "../support/stacks";

const at = (timestamp) => ({
  ...accessEntry({ project: "acme-prod" }),
  timestamp,
  receiveTimestamp: timestamp,
});
const burst = (day, size) =>
  Array.from({ length: size }, (_, index) => at(`2026-03-0${day}T10:0${index}:00Z`));
const ENTRIES = [...burst(1, 1), ...burst(2, 3), ...burst(3, 7)];
const config = synth({ alerts: { a: { moreThan: 20 } } });
const replay = (...args) => cli(["replay", file(config), "--logs", file(ENTRIES), ...args]);

test("a quiet alert has its peak, and the incidents of other thresholds", async () => {
  expect(replayJson(config, ENTRIES).alert("a")).toMatchObject({
    incidents: [],
    peak: 7,
    thresholds: [
      [0, 3],
      [1, 2],
      [2, 2],
      [5, 1],
      [7, 0],
    ].map(([moreThan, incidents]) => ({ moreThan, incidents })),
  });
  expect((await replay()).stdout).toMatch(
    /at most 7 in one window.*\n +moreThan +0 +1 +2 +5 +7\n +incidents +3 +2 +2 +1 +0\n/,
  );
  expect((await replay("--format", "html")).stdout).toContain(
    "3 above 0, 2 above 1, 2 above 2, 1 above 5, 0 above 7",
  );
});

test("an alert that counts nothing has a peak of 0, and one that does not count has none", () => {
  const { alert } = replayJson(synth({ alerts: { a: {}, now: { immediate: true } } }), []);
  expect([alert("a").peak, alert("now").peak]).toEqual([0, undefined]);
});

test("the history has as many incidents as a replay with each threshold", () => {
  const minutes = (most) => fc.nat(most).map((count) => count * 60_000);
  const entries = fc.array(fc.tuple(minutes(90), minutes(9)), { maxLength: 40, size: "max" });
  fc.assert(
    fc.property(entries, minutes(5), (given, hold) => {
      const series = new TimeSeries({});
      for (const [time, delay] of given) series.add(time, time + delay);
      const times = series.countingTimes(600_000);
      const history = thresholdHistory([times], hold);
      expect(history).toEqual(
        history.map((_, moreThan) => thresholdIncidents(times, moreThan, hold, {}).length),
      );
      expect(history.length).toBe(
        Math.max(0, ...thresholdIncidents(times, 0, 0, {}).map(({ peak }) => peak)),
      );
    }),
  );
});

test("a period includes its start and not its end, and what it leaves out is counted", async () => {
  const { stdout } = await replay(
    "--since",
    "2026-03-02T11:00+01:00",
    "--until",
    "2026-03-03T10:02",
    "--format",
    "json",
  );
  expect(JSON.parse(stdout)).toMatchObject({
    entries: { read: 11, accessTransparency: 5 },
    warnings: ["6 entries left out by --since or --until."],
  });
});

test.each([
  [["--since", "03/02/2026"], "Give a date or a time"],
  [["--since", "2026-03-02", "--until", "2026-03-02"], "--until must be later than --since"],
])("the period %j is refused", async (args, words) => {
  expect(await replay(...args)).toMatchObject({ code: 2, stderr: expect.stringContaining(words) });
});
