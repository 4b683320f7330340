import { concat, isText, unknown, type Text } from "../../util/text";

/** The value of a reference such as `var.project`, which is an `Unknown` if it cannot be told. */
export type Lookup = (reference: string) => unknown;

const FUNCTIONS: Readonly<Record<string, (...args: string[]) => string | undefined>> = {
  lower: (text = "") => text.toLowerCase(),
  upper: (text = "") => text.toUpperCase(),
  trimspace: (text = "") => text.trim(),
  tostring: (text) => text,
  sensitive: (text) => text,
  replace: (text = "", old = "", fresh = "") => {
    const isPattern = /^\/.+\/$/.test(old);
    return isPattern ? undefined : text.split(old).join(fresh);
  },
};

const ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t" };
const WORD = /\s*[\w-]+(?:\.[\w-]+|\[\d+\])*/y;
const LITERAL = /^(true|false|null|-?(0|[1-9]\d*)(\.\d+)?)$/;

/**
 * Evaluates a string of Terraform's JSON syntax. References, literals and a few string functions are
 * followed; any other expression is unknown.
 */
export function evaluateTemplate(text: string, lookup: Lookup): unknown {
  return /[$%]\{/.test(text) ? new Evaluation(text, lookup).template(false) : text;
}

/** A value as it stands in the middle of a string. */
export function asText(value: unknown): Text {
  return isText(value) ? value : String(value);
}

class Evaluation {
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly lookup: Lookup,
  ) {}

  /** Reads to the end of the text or, inside an expression, to the closing quote. */
  template(quoted: boolean): unknown {
    const parts: unknown[] = [];
    while (this.at < this.text.length) {
      if (quoted && this.take(/"/y)) break;
      parts.push(this.templatePart(quoted));
    }
    // A string that is one interpolation has that value's own type, which need not be text.
    return parts.length === 1 ? parts[0] : concat(...parts.map(asText));
  }

  private templatePart(quoted: boolean): unknown {
    const escapedBrace = this.take(/\$\$\{|%%\{/y);
    if (escapedBrace) return escapedBrace.slice(1);
    const escapedCharacter = quoted ? this.take(/\\[^]/y)?.slice(1) : undefined;
    if (escapedCharacter) return ESCAPES[escapedCharacter] ?? escapedCharacter;
    if (this.take(/\$\{/y)) return this.interpolation();
    if (this.take(/%\{/y)) return unknown(`%{${this.skipExpression()}}`);
    return this.take(/[^$%"\\]+|[^]/y);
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
    let depth = 1;
    while (depth > 0 && this.at < this.text.length) {
      const piece = this.take(/[^{}"]+|[^]/y);
      if (piece === '"') this.template(true);
      if (piece === "{") depth++;
      if (piece === "}") depth--;
    }
    return this.text.slice(start, this.at - 1).trim();
  }

  /** The value of the expression at hand; `undefined` if it is of a form that is not followed. */
  private expression(): unknown {
    if (this.take(/\s*"/y)) return this.template(true);
    const word = this.take(WORD)?.trim();
    if (word === undefined) return undefined;
    if (LITERAL.test(word)) return JSON.parse(word);
    return this.take(/\(/y) ? this.call(word) : this.lookup(word);
  }

  private call(name: string): unknown {
    const args = [this.expression()];
    while (this.take(/\s*,/y)) args.push(this.expression());
    if (!args.every((arg) => typeof arg === "string") || !this.take(/\s*\)/y)) return undefined;
    return Object.hasOwn(FUNCTIONS, name) ? FUNCTIONS[name]?.(...args) : undefined;
  }

  private take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }
}
