import { LIMITS } from "../google/limits";
import { parseTime } from "../util/time";
import { formatNumber, suggest } from "../util/words";
import { printPath, quote } from "./print";
import { QueryError } from "./query-error";
import { regexTest } from "./regex";
import { canonicalPath, holdsObject, holdsTime, LOG_SEVERITIES, TOP_LEVEL_FIELDS } from "./schema";
import { ALWAYS, and, logId, not, or, source, type Operator, type Path, type Query } from "./tree";

const MAX_DEPTH = 64;

export interface Parsed {
  readonly query: Query;
  /** Unquoted `and`, `or` and `not` that are not upper case. Google reads them as text to search for. */
  readonly misreadOperators: readonly string[];
}

/**
 * Parses the Logging query language.
 *
 * @throws QueryError
 */
export function parse(text: string): Parsed {
  if (text.length > LIMITS.loggingFilterCharacters) {
    throw new QueryError(
      "invalid",
      `a filter can have at most ${formatNumber(LIMITS.loggingFilterCharacters)} characters`,
    );
  }
  return new Parser(text).parse();
}

const SPACE = /(?:\s+|--[^\n]*)*/y;
const QUOTED = /"(?:[^"\\]|\\[^])*"/y;
const SEGMENT = /[^\s"'()=!<>:~,*.]+/y;
const BARE_VALUE = /[^\s"'()=!<>:~,*]+/y;
const OPERATOR = /=~|!~|!=|<=|>=|[=<>:]/y;
const CALL = /(?!(?:and|or|not)\()\w+\(/iy;
const KEYWORDS = { AND: /AND(?=[\s("]|$)/y, OR: /OR(?=[\s("]|$)/y, NOT: /NOT(?=[\s("]|$)|-/y };
const UNESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t", '"': '"', "\\": "\\" };

/** The boolean grammar serves twice, around terms and around the values of one comparison, so it takes its leaf. */
type Leaf = () => Query;

class Parser {
  private at = 0;
  private depth = 0;
  private readonly misreadOperators: string[] = [];

  constructor(private readonly text: string) {}

  parse(): Parsed {
    const query = this.peek() === undefined ? ALWAYS : this.conjunction(() => this.term());
    if (this.peek() !== undefined) this.fail('")" has no opening parenthesis');
    return { query, misreadOperators: this.misreadOperators };
  }

  private conjunction(leaf: Leaf): Query {
    const terms = [this.disjunction(leaf)];
    while (this.peek() !== undefined && this.peek() !== ")") {
      this.take(KEYWORDS.AND);
      terms.push(this.disjunction(leaf));
    }
    return and(...terms);
  }

  private disjunction(leaf: Leaf): Query {
    const terms = [this.unary(leaf)];
    while (this.take(KEYWORDS.OR)) terms.push(this.unary(leaf));
    return or(...terms);
  }

  private unary(leaf: Leaf): Query {
    return this.take(KEYWORDS.NOT) ? not(this.group(leaf)) : this.group(leaf);
  }

  private group(leaf: Leaf): Query {
    if (!this.take(/\(/y)) return leaf();
    if (++this.depth > MAX_DEPTH)
      this.fail(`nesting more than ${MAX_DEPTH} parentheses deep is not modelled`, "unsupported");
    const query = this.conjunction(leaf);
    if (!this.take(/\)/y)) this.fail('a ")" is missing');
    this.depth--;
    return query;
  }

  private term(): Query {
    const call = this.take(CALL);
    if (call) return this.call(call.slice(0, -1));
    const start = this.at;
    const path = [this.word(SEGMENT)];
    while (this.match(/[.]/y)) path.push(this.word(SEGMENT));
    const written = this.text.slice(start, this.at);
    const op = this.take(OPERATOR) as Operator | undefined;
    if (op) return this.comparison(path, op);
    this.noteMisread(written);
    return { kind: "search", text: this.withoutWildcard(path.join(".")) };
  }

  private call(name: string): Query {
    const known = name.toLowerCase();
    if (known !== "log_id" && known !== "source")
      this.fail(`the function ${name}() is not modelled`, "unsupported");
    this.peek();
    const argument = this.word(BARE_VALUE);
    if (!this.take(/\)/y)) this.fail(`${name}() takes one argument`);
    if (known === "log_id") return logId(argument);
    if (/^projects\/\d+$/.test(argument))
      this.fail("source() with a project number is not modelled", "unsupported");
    return source(argument);
  }

  private comparison(written: Path, op: Operator): Query {
    const path = canonicalPath(written);
    if (!path) {
      const hint =
        written.length === 1 || !canonicalPath(written.slice(0, 1))
          ? ` (${suggest(written[0] ?? "", TOP_LEVEL_FIELDS)})`
          : "";
      this.fail(`a log entry has no field ${printPath(written)}${hint}`);
    }
    if (path.some((segment) => /^\d+$|\[\d*\]/.test(segment)))
      this.fail("a list takes no index: leave it out to test every element");
    if (op === ":" && this.take(/\*/y)) return { kind: "present", path };
    if (op === ":" && holdsObject(path))
      this.fail(`":" on the object ${printPath(path)} is not modelled`, "unsupported");
    return this.group(() => this.value(path, op));
  }

  private value(path: Path, op: Operator): Query {
    const quoted = this.peek() === '"';
    const start = this.at;
    const value = this.word(BARE_VALUE);
    const written = this.text.slice(start, this.at);
    if (!quoted) this.noteMisread(value);
    if (!quoted && value === "NULL_VALUE") return { kind: "compare", path, op, value: null };
    if (op === "=~" || op === "!~") this.checkPattern(value, quoted);
    else this.checkLiteral(path, op, this.withoutWildcard(value));
    return {
      kind: "compare",
      path,
      op,
      value,
      ...(written.includes("\\") && written !== quote(value) && { written }),
    };
  }

  private checkPattern(pattern: string, quoted: boolean): void {
    if (!quoted) this.fail("a pattern needs double quotes");
    try {
      regexTest(pattern);
    } catch (error) {
      this.fail(`RE2 rejects the pattern (${(error as Error).message})`);
    }
  }

  private checkLiteral(path: Path, op: Operator, value: string): void {
    if (op === ":") return;
    if (holdsTime(path) && Number.isNaN(parseTime(value)))
      this.fail(`"${value}" is not an RFC 3339 time or a date`);
    if (path[0] === "severity" && !LOG_SEVERITIES.includes(value.toUpperCase()) && !/^\d+$/.test(value)) {
      this.fail(`"${value}" is not a severity`);
    }
  }

  /** Google's two specifications disagree on whether `*` in a value is a wildcard. */
  private withoutWildcard(value: string): string {
    if (value.includes("*"))
      this.fail('"*" inside a value is not modelled (use =~ with a pattern)', "unsupported");
    return value;
  }

  private noteMisread(word: string): void {
    if (/^(and|or|not)$/i.test(word)) this.misreadOperators.push(word);
  }

  private word(bare: RegExp): string {
    const quoted = this.match(QUOTED);
    if (quoted)
      return quoted.slice(1, -1).replace(/\\([^])/g, (escape, char: string) => UNESCAPES[char] ?? escape);
    const next = this.text[this.at];
    if (next === "'") this.fail("single quotes are not modelled (use double quotes)", "unsupported");
    if (next === '"') this.fail("a quote is never closed");
    const word = this.match(bare);
    if (word === undefined)
      this.fail(next ? `"${next}" is unexpected (quote a value that holds it)` : "the filter ends too early");
    if (Object.hasOwn(KEYWORDS, word)) this.fail(`${word} is missing a term`);
    return word;
  }

  /** The next character after space and comments. */
  private peek(): string | undefined {
    this.match(SPACE);
    return this.text[this.at];
  }

  private take(pattern: RegExp): string | undefined {
    this.peek();
    return this.match(pattern);
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }

  private fail(problem: string, kind: QueryError["kind"] = "invalid"): never {
    throw new QueryError(kind, `${problem}, at character ${this.at + 1}`);
  }
}
