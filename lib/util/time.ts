export const MINUTE = 60;
export const HOUR = 3600;
export const DAY = 86_400;

const TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d(?:\.\d{1,9})?)? ?(Z|UTC|[+-]\d\d(?::?\d\d)?)?)?$/i;

/** Milliseconds since 1970 for RFC 3339, BigQuery's form of it, or a date; `NaN` for all else. No zone means UTC. */
export function parseTime(text: string): number {
  const match = TIME.exec(text.trim());
  if (!match) return NaN;
  const [, date = "", clock = "00:00", seconds = ":00", zone = "Z"] = match;
  // Date.parse rolls February 30 over into March.
  if (new Date(date).getUTCDate() !== Number(date.slice(8))) return NaN;
  const offset = /^[+-]/.test(zone) ? `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : "00"}` : "Z";
  return Date.parse(`${date}T${clock}${seconds}${offset}`);
}

export function formatTime(milliseconds: number): string {
  return new Date(milliseconds).toISOString();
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
