/** Literal names, by where in a value they must stand. Case is ignored, as it is by `=` and `:`. */
export type Names = Readonly<Partial<Record<keyof typeof FRAMES, readonly string[]>>>;

const FRAMES = {
  exact: ["^(", ")$"],
  /** Bare, or after any dotted prefix. */
  anyPrefix: ["(^|[.])(", ")$"],
  /** Bare, or after a service's prefix. RE2 has no lookbehind, so `GoogleInternal.` is told by its ending. */
  servicePrefix: ["(^|([^l]|[^a]l|[^n]al)[.])(", ")$"],
  anywhere: ["(", ")"],
} as const;

const KINDS = Object.keys(FRAMES) as (keyof typeof FRAMES)[];

/** Google's pages disagree on backslashes in patterns, so a class stands in wherever one can. */
function escapeName(name: string): string {
  return name.replace(/[.*+?$|(){}[\]^\\]/g, (char) => ("^\\".includes(char) ? `\\${char}` : `[${char}]`));
}

/** One RE2 pattern for a set of names. A list field needs this to ask whether one element is outside the set. */
export function namePattern(names: Names): string {
  const parts = KINDS.flatMap((kind) => {
    const [head, tail] = FRAMES[kind];
    return names[kind]?.length ? [`${head}${names[kind].map(escapeName).join("|")}${tail}`] : [];
  });
  return `(?i)${parts.join("|")}`;
}

const NAME = /(?:[^.*+?$|(){}[\]^\\]|\[[.*+?$|(){}[\]]\]|\\[\^\\])+/y;

/** The inverse of `namePattern`; `undefined` for any other pattern. */
export function readNamePattern(pattern: string): Names | undefined {
  const names: Record<string, string[]> = {};
  let at = "(?i)".length;
  for (const kind of KINDS) {
    const [head, tail] = FRAMES[kind];
    if (!pattern.startsWith(head, at)) continue;
    const found: string[] = [];
    let end = at + head.length - 1;
    do {
      NAME.lastIndex = end + 1;
      const name = NAME.exec(pattern)?.[0];
      if (name === undefined) break;
      found.push(name.replace(/\[(.)\]|\\(.)/g, "$1$2"));
      end = NAME.lastIndex;
    } while (pattern[end] === "|");
    if (found.length === 0) continue;
    names[kind] = found;
    at = end + tail.length + 1;
  }
  return Object.keys(names).length > 0 && namePattern(names) === pattern ? names : undefined;
}
