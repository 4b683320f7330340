import { isUnknown, unknown } from "./unknown";

/** The value of a reference such as `var.project`, or `undefined` if it is not known. */
export type Lookup = (reference: string) => unknown;

const FUNCTIONS: Readonly<Record<string, (...args: string[]) => string | undefined>> = {
  lower: (text = "") => text.toLowerCase(),
  upper: (text = "") => text.toUpperCase(),
  trimspace: (text = "") => text.trim(),
  tostring: (text) => text,
  sensitive: (text) => text,
  replace: (text = "", old = "", fresh = "") =>
    /^\/.+\/$/.test(old) ? undefined : text.split(old).join(fresh),
};

const ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t" };

/**
 * Evaluates a string of Terraform's JSON syntax. References, literals and a few string functions are
 * followed; any other expression is unknown.
 */
export function evaluateTemplate(text: string, lookup: Lookup): unknown {
  return /[$%]\{/.test(text) ? new Evaluation(text, lookup).template(false) : text;
}

class Evaluation {
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly lookup: Lookup,
  ) {}

  template(quoted: boolean): unknown {
    const parts: unknown[] = [];
    while (this.at < this.text.length && !(quoted && this.take(/"/y))) {
      const escape = this.take(/\$\$\{|%%\{/y) ?? (quoted ? this.take(/\\[^]/y) : undefined);
      if (escape) parts.push(ESCAPES[escape.slice(1)] ?? escape.slice(1));
      else if (this.take(/\$\{/y)) parts.push(this.interpolation());
      else if (this.take(/%\{/y)) parts.push(unknown(`%{${this.skipExpression()}}`));
      else parts.push(this.take(/[^$%"\\]+|[^]/y));
    }
    return parts.length === 1 ? parts[0] : parts.map(String).join("");
  }

  private interpolation(): unknown {
    const start = this.at;
    const value = this.expression();
    if (value !== undefined && this.take(/\s*\}/y)) return value;
    this.at = start;
    return unknown(this.skipExpression());
  }

  /** Moves past the closing brace, and returns what stood before it. */
  private skipExpression(): string {
    const start = this.at;
    for (let depth = 1; depth > 0 && this.at < this.text.length;) {
      const piece = this.take(/[^{}"]+|[^]/y);
      if (piece === '"') this.template(true);
      depth += piece === "{" ? 1 : piece === "}" ? -1 : 0;
    }
    return this.text.slice(start, this.at - 1).trim();
  }

  private expression(): unknown {
    if (this.take(/\s*"/y)) return this.template(true);
    const word = this.take(/\s*[\w-]+(?:\.[\w-]+|\[\d+\])*/y)?.trim();
    if (word === undefined) return undefined;
    if (/^(true|false|null|-?(0|[1-9]\d*)(\.\d+)?)$/.test(word)) return JSON.parse(word);
    if (!this.take(/\(/y)) return this.lookup(word);
    const args = [this.expression()];
    while (this.take(/\s*,/y)) args.push(this.expression());
    const known = args.every((arg): arg is string => typeof arg === "string" && !isUnknown(arg));
    return known && this.take(/\s*\)/y) && Object.hasOwn(FUNCTIONS, word)
      ? FUNCTIONS[word]?.(...args)
      : undefined;
  }

  private take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }
}
