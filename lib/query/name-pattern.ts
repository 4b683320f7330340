// Writes a set of literal names as one RE2 pattern, and recognizes such a pattern in a filter. The commands know a
// deployment only from its Terraform, where the pattern is all that is left of the names.

/** Literal names, by where in a value they must stand. Case is ignored, as it is by `=` and `:`. */
export type Names = Readonly<Partial<Record<Position, readonly string[]>>>;

type Position = keyof typeof FRAMES;

/** For each position, what stands before and after the names in a pattern. */
const FRAMES = {
  /** The whole value. */
  exact: { head: "^(", tail: ")$" },
  /** Bare, or after any dotted prefix. */
  anyPrefix: { head: "(^|[.])(", tail: ")$" },
  /** Bare, or after a service's prefix. RE2 has no lookbehind, so `GoogleInternal.` is told by its ending. */
  servicePrefix: { head: "(^|([^l]|[^a]l|[^n]al)[.])(", tail: ")$" },
  /** Any part of the value. */
  anywhere: { head: "(", tail: ")" },
} as const;

const POSITIONS = Object.keys(FRAMES) as Position[];

const IGNORE_CASE = "(?i)";
const SPECIAL_CHARACTER = /[.*+?$|(){}[\]^\\]/g;

/** The names of every position in one list. */
export function allNames(names: Names): string[] {
  return Object.values(names).flat();
}

/** One RE2 pattern for a set of names. A list field needs this to ask whether one element is outside the set. */
export function namePattern(names: Names): string {
  return IGNORE_CASE + alternatives(names, escapeForRe2);
}

/** A JavaScript pattern that matches what `namePattern` does. */
export function nameRegExp(names: Names): RegExp {
  return new RegExp(alternatives(names, escapeForJavaScript), "iu");
}

function alternatives(names: Names, escape: (char: string) => string): string {
  const framed: string[] = [];
  for (const position of POSITIONS) {
    const escaped = (names[position] ?? []).map((name) => name.replace(SPECIAL_CHARACTER, escape));
    const { head, tail } = FRAMES[position];
    if (escaped.length > 0) framed.push(`${head}${escaped.join("|")}${tail}`);
  }
  return framed.join("|");
}

/** Google's pages disagree on backslashes in patterns, so a class such as `[.]` stands in wherever one can. */
function escapeForRe2(char: string): string {
  return char === "^" || char === "\\" ? `\\${char}` : `[${char}]`;
}

function escapeForJavaScript(char: string): string {
  return `\\${char}`;
}

const ORDINARY_CHARACTER = /[^.*+?$|(){}[\]^\\]/.source;
const ESCAPED_BY_CLASS = /\[([.*+?$|(){}[\]])\]/.source;
const ESCAPED_BY_BACKSLASH = /\\([\^\\])/.source;
const NAME = `(?:${ORDINARY_CHARACTER}|${ESCAPED_BY_CLASS}|${ESCAPED_BY_BACKSLASH})+`;

const NAMES_BETWEEN_BARS = new RegExp(`^${NAME}(?:[|]${NAME})*`);
const EACH_NAME = new RegExp(NAME, "g");
const EACH_ESCAPE = new RegExp(`${ESCAPED_BY_CLASS}|${ESCAPED_BY_BACKSLASH}`, "g");

/** The inverse of `namePattern`; `undefined` for any other pattern. */
export function readNamePattern(pattern: string): Names | undefined {
  const names: Partial<Record<Position, string[]>> = {};
  let rest = pattern.slice(IGNORE_CASE.length);
  for (const position of POSITIONS) {
    const { head, tail } = FRAMES[position];
    if (!rest.startsWith(head)) continue;
    const list = NAMES_BETWEEN_BARS.exec(rest.slice(head.length))?.[0];
    if (list === undefined) continue;
    names[position] = (list.match(EACH_NAME) ?? []).map(unescapeName);
    rest = rest.slice(head.length + list.length + tail.length + "|".length);
  }
  if (Object.keys(names).length === 0) return undefined;
  // The loop skips the flag, the tails and the bars unread. Writing the names out again checks them all.
  return namePattern(names) === pattern ? names : undefined;
}

function unescapeName(name: string): string {
  // Each kind of escape captures its character in a group of its own, and the other group is empty.
  return name.replace(EACH_ESCAPE, "$1$2");
}
