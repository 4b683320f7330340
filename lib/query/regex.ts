import { RE2JS } from "re2js";
import { memoize } from "../util/collections";
import { readNamePattern } from "./name-pattern";

const compileRe2 = memoize((pattern) => RE2JS.compile(pattern));

/**
 * A test for an RE2 pattern, unanchored.
 *
 * @throws when RE2 rejects the pattern.
 */
export function regexTest(pattern: string): (text: string) => boolean {
  // The library's own patterns are lists of literals: they cannot backtrack, and JavaScript reads them as RE2 does.
  if (readNamePattern(pattern)) {
    const native = new RegExp(pattern.slice("(?i)".length).replaceAll("[]]", "\\]"), "iu");
    return (text) => native.test(text);
  }
  const compiled = compileRe2(pattern);
  return (text) => compiled.matcher(text).find();
}

/** The first capture group of the first match, with the number of groups that the pattern has. */
export function regexCapture(pattern: string): {
  groups: number;
  capture: (text: string) => string | undefined;
} {
  const compiled = compileRe2(pattern);
  const capture = (text: string): string | undefined => {
    const matcher = compiled.matcher(text);
    return matcher.find() ? (matcher.group(1) ?? undefined) : undefined;
  };
  return { groups: compiled.groupCount(), capture };
}
