import { regexTest } from "../query/regex";
import type { LabelTest } from "./model";

type Predicate = (value: string) => boolean;

/** The functions of a Monitoring filter. A plain `=` is `one_of` with one value. */
const MATCHERS: Readonly<Record<LabelTest["matcher"], (values: readonly string[]) => Predicate>> = {
  one_of: (values) => (value) => values.includes(value),
  starts_with:
    ([start = ""]) =>
    (value) =>
      value.startsWith(start),
  ends_with:
    ([end = ""]) =>
    (value) =>
      value.endsWith(end),
  has_substring:
    ([part = ""]) =>
    (value) =>
      value.toLowerCase().includes(part.toLowerCase()),
  "monitoring.regex.full_match": ([pattern = ""]) => regexTest(`^(?:${pattern})$`),
};

export function isMatcher(name: string): name is LabelTest["matcher"] {
  return Object.hasOwn(MATCHERS, name);
}

/**
 * A label test as a function of the label's value.
 *
 * @throws when RE2 rejects its pattern.
 */
export function labelPredicate({ matcher, values, negated }: LabelTest): Predicate {
  const matches = MATCHERS[matcher](values);
  return negated ? (value) => !matches(value) : matches;
}
