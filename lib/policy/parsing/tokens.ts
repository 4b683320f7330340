// CDKTF encodes a value that only Terraform knows as a marker in a string, or as a huge negative number.
const MARKER = /([$#&]\{TfToken\[[\w:.-]+\]\})/;

export function hasToken(value: unknown): boolean {
  if (typeof value === "number") return value < -1e280 && Number.isFinite(value);
  return typeof value === "string" && MARKER.test(value);
}

/** Rewrites the literal stretches of a string, and its tokens, each in their own way. */
export function mapText(
  text: string,
  literal: (text: string) => string,
  token = (marker: string) => marker,
): string {
  return text
    .split(MARKER)
    .map((part, index) => (index % 2 === 1 ? token(part) : literal(part)))
    .join("");
}
