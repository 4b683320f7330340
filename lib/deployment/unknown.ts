// A value that is not known before apply stays in its string as its expression, between two private-use
// characters. Two such strings are then equal exactly when they are the same expression.

export function unknown(expression: string): string {
  return `\uE000${expression}\uE001`;
}

export function isUnknown(value: unknown): boolean {
  return typeof value === "string" && value.includes("\uE000");
}

/** The text as Terraform would write it. */
export function shown(text: string): string {
  return text.replaceAll("\uE000", "${").replaceAll("\uE001", "}");
}
