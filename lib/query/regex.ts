// Runs the patterns in filters and extractors. Google uses RE2, whose syntax differs from JavaScript's.

import { RE2JS } from "re2js";
import { memoize } from "../util/collections";
import { nameRegExp, readNamePattern } from "./name-pattern";

const compileRe2 = memoize((pattern) => RE2JS.compile(pattern));

/**
 * A test for an RE2 pattern, unanchored.
 *
 * @throws when RE2 rejects the pattern.
 */
export function regexTest(pattern: string): (text: string) => boolean {
  const names = readNamePattern(pattern);
  if (names) {
    // A list of literals cannot backtrack, so it is safe to give to JavaScript's faster engine.
    const native = nameRegExp(names);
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
    if (!matcher.find()) return undefined;
    return matcher.group(1) ?? undefined;
  };
  return { groups: compiled.groupCount(), capture };
}
