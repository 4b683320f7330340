import { escapeHtml } from "../util/escape";
import { formatTime, HOUR } from "../util/time";
import { countOf, formatNumber } from "../util/words";
import type { AlertResult, Timeline } from "./report";
import { minute } from "./report-words";

const [WIDTH, LEFT, RIGHT, TOP, BARS, AXIS, LANE] = [1000, 190, 40, 12, 130, 28, 22];
const MOST_BARS = 200;
const MOST_LANES = 30;
const HOUR_MS = HOUR * 1000;

/** Accesses over time, and below them a lane of incidents for each alert, as SVG. Its size does not grow with the entries. */
export function timelineChart(
  timeline: Timeline,
  alerts: readonly (readonly [title: string, AlertResult])[],
): string {
  const fired = alerts.filter(([, { incidents }]) => incidents.length > 0);
  const lanes = fired.slice(0, MOST_LANES);
  const opened = lanes.flatMap(([, { incidents }]) =>
    [incidents[0], incidents.at(-1)].map((incident) =>
      Math.floor(Date.parse(incident?.openedAt ?? "") / HOUR_MS),
    ),
  );
  const hours = [...timeline.keys(), ...opened].sort((a, b) => a - b);
  const [earliest, latest] = [hours[0], hours.at(-1)];
  if (earliest === undefined || latest === undefined) return "<p>There is nothing to draw.</p>";

  const length = latest - earliest + 1;
  const step =
    [1, 3, 6, 12].find((size) => length / size <= MOST_BARS) ?? 24 * Math.ceil(length / 24 / MOST_BARS);
  // A tick that shows only a date has to stand at midnight.
  const byDate = length > 6 * 24;
  const first = earliest - (earliest % (byDate ? 24 : step));
  const bins = new Array<number>(Math.floor((latest - first) / step) + 2).fill(0);
  for (const [hour, count] of timeline) bins[Math.floor((hour - first) / step)]! += count;
  const most = Math.max(1, ...bins);
  const binWidth = (WIDTH - LEFT - RIGHT) / bins.length;
  const xOf = (time: number): number =>
    Math.min(WIDTH - RIGHT, LEFT + ((time / HOUR_MS - first) / step) * binWidth);
  const startOf = (bin: number): string => minute(formatTime((first + bin * step) * HOUR_MS));
  const base = TOP + BARS;

  const bars = bins.map((count, bin) => {
    const height = Math.max(1, (count / most) * BARS);
    const tip = `${startOf(bin)}: ${countOf(count, "access", "accesses")}`;
    return count > 0
      ? rect("bar", LEFT + bin * binWidth, base - height, Math.max(1, binWidth - 1), height, tip)
      : "";
  });
  const binsPerTick = byDate ? Math.max(1, 24 / step) : 1;
  const tickEvery = Math.ceil(bins.length / 6 / binsPerTick) * binsPerTick;
  const ticks = bins.map((_, bin) => {
    const x = LEFT + bin * binWidth;
    return bin % tickEvery > 0
      ? ""
      : rect("rule", x, base, 1, 5) + text(x, base + 18, "middle", startOf(bin).slice(0, byDate ? 10 : 16));
  });
  const rows = lanes.map(([title, { incidents, severity = "" }], lane) => {
    const y = base + AXIS + lane * LANE;
    const marks = merge(
      incidents.map(({ openedAt, closedAt }) => [xOf(Date.parse(openedAt)), xOf(Date.parse(closedAt))]),
    );
    return [
      text(LEFT - 10, y + 14, "end", title.length > 28 ? `…${title.slice(-27)}` : title),
      rect("rule", LEFT, y + 10, WIDTH - LEFT - RIGHT, 1),
      ...marks.map(([from, to]) => rect(`incident ${severity}`, from, y + 3, to - from, 15)),
    ].join("");
  });

  const unit = step < 24 ? countOf(step, "hour") : countOf(step / 24, "day");
  const omitted =
    fired.length > lanes.length
      ? ` ${countOf(fired.length - lanes.length, "more alert")} fired and did not fit.`
      : "";
  return `<figure><svg viewBox="0 0 ${WIDTH} ${base + AXIS + lanes.length * LANE}" role="img" aria-label="Accesses and incidents over time">
${text(LEFT - 10, TOP + 8, "end", formatNumber(most))}${text(LEFT - 10, TOP + BARS / 2, "end", "accesses")}${text(LEFT - 10, base, "end", "0")}
${rect("rule", LEFT, base, WIDTH - LEFT - RIGHT, 1)}${bars.join("")}${ticks.join("")}
${rows.join("\n")}
</svg><figcaption>Each bar is ${unit}, in UTC. Each lane shows when an alert had an incident open.${omitted}</figcaption></figure>`;
}

/** Marks wide enough to see, with those that touch made one. */
function merge(marks: readonly (readonly [number, number])[]): [number, number][] {
  const merged: [number, number][] = [];
  for (const [from, end] of marks) {
    const to = Math.max(end, from + 3);
    const last = merged.at(-1);
    if (last && from <= last[1]) last[1] = Math.max(last[1], to);
    else merged.push([from, to]);
  }
  return merged;
}

function rect(kind: string, x: number, y: number, width: number, height: number, tip?: string): string {
  const box = `x="${x.toFixed(1)}" y="${y.toFixed(1)}" width="${width.toFixed(1)}" height="${height.toFixed(1)}"`;
  return `<rect class="${escapeHtml(kind)}" ${box}>${tip ? `<title>${escapeHtml(tip)}</title>` : ""}</rect>`;
}

function text(x: number, y: number, anchor: string, content: string): string {
  return `<text x="${x.toFixed(1)}" y="${y}" text-anchor="${anchor}">${escapeHtml(content)}</text>`;
}
