import { USER_METRIC_PREFIX } from "../google/monitoring";
import { regexTest } from "../query/regex";
import type { LabelTest } from "./model";

/** A Monitoring filter, which is a language of its own: comparisons are exact, and joined by AND. */
export interface SeriesFilter {
  /** The name of the log-based metric that it selects; empty for any other metric. */
  readonly metricName: string;
  readonly resourceTests: readonly LabelTest[];
  readonly labelTests: readonly LabelTest[];
  readonly unmodelled?: string;
}

const STRING = String.raw`"(?:[^"\\]|\\.)*"`;
const TERM = new RegExp(
  String.raw`\s*(?:AND\s+)?(metric|resource)\.(?:type|labels?\."?(\w+)"?)\s*(!?=)\s*(?:([\w.]+)\(((?:\s*${STRING}\s*,?)+)\)|(${STRING}))\s*`,
  "gy",
);

const MATCHERS: Readonly<Record<string, (value: string, args: string[]) => boolean>> = {
  one_of: (value, args) => args.includes(value),
  starts_with: (value, [start = ""]) => value.startsWith(start),
  ends_with: (value, [end = ""]) => value.endsWith(end),
  has_substring: (value, [part = ""]) => value.toLowerCase().includes(part.toLowerCase()),
  "monitoring.regex.full_match": (value, [pattern]) => regexTest(`^(?:${pattern})$`)(value),
};

export function readSeriesFilter(text: string): SeriesFilter {
  const terms = [...text.matchAll(TERM)];
  let unread = text.slice(terms.reduce((length, [term]) => length + term.length, 0)).trim();
  const tests = terms.map(([term, owner, key, op, name = "one_of", list, single]): LabelTest => {
    const args = [...(list ?? single ?? "").matchAll(new RegExp(STRING, "g"))].map(([quoted]) =>
      quoted.slice(1, -1).replace(/\\(.)/g, "$1"),
    );
    const test = (value: string): boolean => MATCHERS[name]?.(value, args) === (op === "=");
    try {
      if (!Object.hasOwn(MATCHERS, name) || (owner === "metric" && !key && !single)) unread ||= term.trim();
      else test("");
    } catch {
      unread ||= term.trim();
    }
    return {
      label: `${owner}.${key ?? "@type"}`,
      test,
      text: `${owner}.${key ?? "type"} ${op} ${name}(${args.join()})`,
    };
  });
  return {
    metricName: text.split(USER_METRIC_PREFIX)[1]?.split('"')[0] ?? "",
    resourceTests: tests.filter(({ label }) => label === "resource.@type"),
    labelTests: tests.filter(({ label }) => !label.endsWith("@type")),
    unmodelled: unread ? `its Monitoring filter has ${unread.slice(0, 80)}` : undefined,
  };
}
