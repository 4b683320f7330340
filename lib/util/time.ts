import { cached } from "./collections";

export const MINUTE = 60;
export const HOUR = 3600;
export const DAY = 86_400;

const TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d(?:\.\d{1,9})?)? ?(Z|UTC|[+-]\d\d(?::?\d\d)?)?)?$/i;

// A replay reads two times for each entry and writes two for each incident, and Date is slow at both.
const GOOGLE_TIME = /^\d{4}-\d\d-\d\dT(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{1,9})?Z$/;
const ZERO = "0".charCodeAt(0);
const midnights = new Map<number, number>();
const dates = new Map<number, string>();

/** Milliseconds since 1970 for RFC 3339, BigQuery's form of it, or a date; `NaN` for all else. No zone means UTC. */
export function parseTime(text: string): number {
  if (GOOGLE_TIME.test(text)) return parseGoogleTime(text);
  const match = TIME.exec(text.trim());
  if (!match) return NaN;
  const [, date = "", clock = "00:00", seconds = ":00", zone = "Z"] = match;
  // Date.parse rolls February 30 over into March.
  if (new Date(date).getUTCDate() !== Number(date.slice(8))) return NaN;
  const offset = /^[+-]/.test(zone) ? `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : "00"}` : "Z";
  return Date.parse(`${date}T${clock}${seconds}${offset}`);
}

function parseGoogleTime(text: string): number {
  const day = digits(text, 0, 4) * 10_000 + digits(text, 5, 2) * 100 + digits(text, 8, 2);
  let midnight = midnights.get(day);
  if (midnight === undefined) midnights.set(day, (midnight = parseTime(text.slice(0, 10))));
  return (
    midnight +
    (digits(text, 11, 2) * HOUR + digits(text, 14, 2) * MINUTE + digits(text, 17, 2)) * 1000 +
    digits(text, 20, 3)
  );
}

/** The number in `length` digits. Those at or past the closing Z count as zeros. */
function digits(text: string, start: number, length: number): number {
  let value = 0;
  for (let at = start; at < start + length; at++)
    value = value * 10 + (at < text.length - 1 ? text.charCodeAt(at) - ZERO : 0);
  return value;
}

export function formatTime(milliseconds: number): string {
  const day = Math.floor(milliseconds / (DAY * 1000));
  const date = cached(dates, day, () =>
    new Date(milliseconds).toISOString().slice(0, -"00:00:00.000Z".length),
  );
  const rest = milliseconds - day * DAY * 1000;
  const part = (unit: number, limit: number, width = 2): string =>
    `${Math.floor(rest / unit) % limit}`.padStart(width, "0");
  return [
    date,
    part(HOUR * 1000, 24),
    ":",
    part(MINUTE * 1000, 60),
    ":",
    part(1000, 60),
    ".",
    part(1, 1000, 3),
    "Z",
  ].join("");
}

/** Seconds in words: `1 hour 30 minutes`. */
export function describeDuration(seconds: number): string {
  const parts = [
    [Math.floor(seconds / HOUR), "hour"],
    [Math.floor((seconds % HOUR) / MINUTE), "minute"],
    [seconds % MINUTE, "second"],
  ] as const;
  const spoken = parts
    .filter(([count]) => count > 0)
    .map(([count, unit]) => `${count} ${unit}${count === 1 ? "" : "s"}`);
  return spoken.join(" ") || "0 seconds";
}
