import { distance } from "fastest-levenshtein";

/** `a, b and c`. */
export function listOf(items: readonly string[], conjunction: "and" | "or" = "and"): string {
  return items.length < 2
    ? items.join("")
    : `${items.slice(0, -1).join(", ")} ${conjunction} ${items.at(-1)}`;
}

/** `listOf`, with a count in place of a long tail. */
export function shortListOf(items: readonly string[], most = 5): string {
  return listOf(
    items.length > most
      ? [...items.slice(0, most - 1), `${formatNumber(items.length - most + 1)} more`]
      : items,
  );
}

export function formatNumber(value: number): string {
  return String(value).replace(/(?<=^\d+)(?=(\d{3})+$)/g, ",");
}

/** `1 entry`, `2,000 entries`. */
export function countOf(count: number, singular: string, plural = `${singular}s`): string {
  return `${formatNumber(count)} ${count === 1 ? singular : plural}`;
}

/** The known word that `word` most likely misspells, if any is close. */
export function nearest(
  word: string,
  known: readonly string[],
  edits = Math.ceil(word.length / 3),
): string | undefined {
  return known
    .map((candidate) => ({ candidate, apart: distance(word.toLowerCase(), candidate.toLowerCase()) }))
    .filter(({ apart }) => apart <= edits)
    .sort((a, b) => a.apart - b.apart)[0]?.candidate;
}

/** The fix for an unknown name: the nearest known one, else all of them. */
export function suggest(word: string, known: readonly string[]): string {
  const guess = nearest(word, known);
  if (guess !== undefined) return `Did you mean ${JSON.stringify(guess)}?`;
  return known.length > 0
    ? `Use ${listOf(
        known.map((name) => JSON.stringify(name)),
        "or",
      )}.`
    : "There is none to choose from.";
}
