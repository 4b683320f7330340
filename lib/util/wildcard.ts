// Patterns in which `*` stands for any run of characters, and every other character for itself.

export function hasWildcard(text: string): boolean {
  return text.includes("*");
}

/** Whether the pattern matches the whole text. */
export function matchesWildcard(pattern: string, text: string): boolean {
  const [head = "", ...pieces] = pattern.split("*");
  const tail = pieces.pop();
  if (tail === undefined) return text === pattern;
  if (!text.startsWith(head)) return false;

  // The earliest place for a piece leaves the most room for the rest, so no other place has to be tried.
  let position = head.length;
  for (const piece of pieces) {
    const found = text.indexOf(piece, position);
    if (found < 0) return false;
    position = found + piece.length;
  }
  return text.slice(position).endsWith(tail);
}
