// Guesses strings that a user's RE2 pattern matches, for the solver to try.

/** Stops a pattern with many groups of alternatives from giving thousands of samples. */
const SAMPLE_BUDGET = 64;

const FLAGS_OR_ANCHOR = /\(\?[a-z]+\)|(?<=\()\?:|(?<![[\\])[\^$]/g;
const NEGATED_CLASS = /\[\^[^\]]*\]/g;
const CLASS = /\[(?<firstMember>.)[^\]]*\]/g;
const COUNTED_CHARACTER = /(.)\{(\d{1,2})(,\d*)?\}/g;
const OPTIONAL_CHARACTER_OR_LEFTOVER = /[^)][*?]|[+*?\\]/g;
const INNERMOST_GROUP = /\(([^()]*)\)/;

/** Guesses at strings that a pattern matches. A wrong guess is harmless: every candidate is tested. */
export function samplesOf(pattern: string): string[] {
  return expandAlternatives(simplify(pattern), SAMPLE_BUDGET);
}

/** Leaves only literals and alternatives: `^(a|b)\d{2}x?` becomes `(a|b)00`. */
function simplify(pattern: string): string {
  return pattern
    .replace(FLAGS_OR_ANCHOR, "")
    .replaceAll("\\d", "0")
    .replaceAll("\\w", "a")
    .replaceAll("\\s", " ")
    .replace(NEGATED_CLASS, "x")
    .replace(CLASS, "$<firstMember>")
    .replace(COUNTED_CHARACTER, (_, char: string, leastTimes: string) => char.repeat(Number(leastTimes)))
    .replace(OPTIONAL_CHARACTER_OR_LEFTOVER, "");
}

/** `(a|b)00` becomes `a00` and `b00`. The options of a group share the budget among them. */
function expandAlternatives(text: string, budget: number): string[] {
  const match = INNERMOST_GROUP.exec(text);
  if (!match || budget <= 0) return text.split("|");
  const [group, inside = ""] = match;
  const before = text.slice(0, match.index);
  const after = text.slice(match.index + group.length);
  const options = inside.split("|");
  const budgetEach = Math.floor(budget / options.length) - 1;
  return options.flatMap((option) => expandAlternatives(before + option + after, budgetEach));
}
