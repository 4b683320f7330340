// Reads filter text into a query tree. What Google would reject, and what is not modelled here, is an error,
// unless the caller asks for stand-ins.

import { LIMITS } from "../google/limits";
import { parseTime } from "../util/time";
import { formatNumber, suggest } from "../util/words";
import { printPath, quote } from "./print";
import { QueryError } from "./query-error";
import { regexTest } from "./regex";
import { canonicalPath, holdsObject, holdsTime, LOG_SEVERITIES, TOP_LEVEL_FIELDS } from "./schema";
import { standIn } from "./stand-in";
import {
  ALWAYS,
  and,
  logId,
  not,
  or,
  source,
  takesPattern,
  type Comparison,
  type Operator,
  type Path,
  type Query,
} from "./tree";

/** How deep the parentheses of a filter can nest. */
export const MAX_DEPTH = 64;

/** The functions that Google has besides `log_id` and `source`. It may well reject any other. */
const UNMODELLED_FUNCTIONS = ["sample", "ip_in_net", "search", "cast", "regexp_extract", "time_zone"];

/** A fault that concerns one term only, so that the rest of the filter can still be read. */
class UnmodelledTerm extends QueryError {}

/** A query, with what its author probably did not mean. */
export interface Parsed {
  readonly query: Query;
  /** Unquoted `and`, `or` and `not` that are not upper case. Google reads them as text to search for. */
  readonly misreadOperators: readonly string[];
  /** For each stand-in in the query, why its term is not modelled. */
  readonly unmodelled: readonly string[];
}

/**
 * Parses the Logging query language.
 *
 * @throws QueryError
 */
export function parse(text: string): Parsed {
  checkLength(text);
  return new Parser(text, false).parse();
}

/**
 * Like `parse`, but a term that is not modelled becomes a stand-in wherever it is clear where the term ends.
 *
 * @throws QueryError
 */
export function parseWithStandIns(text: string): Parsed {
  checkLength(text);
  return new Parser(text, true).parse();
}

function checkLength(text: string): void {
  if (text.length > LIMITS.loggingFilterCharacters) {
    throw new QueryError(
      "invalid",
      `a filter can have at most ${formatNumber(LIMITS.loggingFilterCharacters)} characters`,
    );
  }
}

// The tokens. Each is sticky (`y`), so it matches only at the parser's position.
const SPACE_AND_COMMENTS = /(?:\s+|--[^\n]*)*/y;
const QUOTED = /"(?:[^"\\]|\\[^])*"/y;
/** One unquoted key of a path. Unlike a value, it ends at a dot. */
const BARE_KEY = /[^\s"'()=!<>:~,*.]+/y;
const BARE_VALUE = /[^\s"'()=!<>:~,*]+/y;
const OPERATOR = /=~|!~|!=|<=|>=|[=<>:]/y;
/** A function's name with its opening parenthesis. */
const CALL = /(?!(?:and|or|not)\()\w+\(/iy;
/** A minus sign is another way to write NOT. */
const KEYWORDS = { AND: /AND(?=[\s("]|$)/y, OR: /OR(?=[\s("]|$)/y, NOT: /NOT(?=[\s("]|$)|-/y };
const OPEN = /\(/y;
const CLOSE = /\)/y;
const DOT = /\./y;
const STAR = /\*/y;
/** A path, a value or a function's name. Single quotes may not be quotes to Google, so they can hold one word only. */
const OPERAND = /(?:"(?:[^"\\]|\\[^])*"|'[^\s"'()]*'|[^\s"'()=!<>:~,])+/y;
const PUNCTUATION = /[=!<>:~,]/y;

const KEYWORD_IN_ANY_CASE = /^(and|or|not)$/i;
const PROJECT_BY_NUMBER = /^projects\/\d+$/;
/** As in `accesses.0` or `accesses[0]`. */
const LIST_INDEX = /^\d+$|\[\d*\]/;
const WHOLE_NUMBER = /^\d+$/;

const ESCAPE = /\\([^])/g;
const UNESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t", '"': '"', "\\": "\\" };

/** The text between the quotes. An unknown escape, such as a pattern's `\d`, keeps its backslash. */
function unquote(quoted: string): string {
  return quoted.slice(1, -1).replace(ESCAPE, (escape, char: string) => UNESCAPES[char] ?? escape);
}

/** A severity's name in any case, or its number. */
function isSeverity(value: string): boolean {
  return LOG_SEVERITIES.includes(value.toUpperCase()) || WHOLE_NUMBER.test(value);
}

function describeUnknownField(path: Path): string {
  const problem = `a log entry has no field ${printPath(path)}`;
  const [root = ""] = path;
  const isRootKnown = canonicalPath([root]) !== undefined;
  return isRootKnown ? problem : `${problem} (${suggest(root, TOP_LEVEL_FIELDS)})`;
}

/** The boolean grammar serves twice, around terms and around the values of one comparison, so it takes its leaf. */
type Leaf = () => Query;

/**
 * A recursive-descent parser with a method for each rule. OR binds tighter than AND in this language.
 *
 *     conjunction = disjunction { ["AND"] disjunction }
 *     disjunction = unary { "OR" unary }
 *     unary       = ["NOT"] group
 *     group       = "(" conjunction ")" | leaf
 *     term        = call | path operator group | text to search for
 *
 * The leaf is a term, except after an operator, where it is a value: `country=("DE" OR "FR")`.
 */
class Parser {
  private at = 0;
  private depth = 0;
  private readonly misreadOperators: string[] = [];
  private readonly unmodelled: string[] = [];

  constructor(
    private readonly text: string,
    private readonly allowsStandIns: boolean,
  ) {}

  parse(): Parsed {
    const query = this.peek() === undefined ? ALWAYS : this.conjunction(() => this.termOrStandIn());
    if (this.peek() !== undefined) this.fail('")" has no opening parenthesis');
    return { query, misreadOperators: this.misreadOperators, unmodelled: this.unmodelled };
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
    if (!this.take(OPEN)) return leaf();
    this.depth++;
    if (this.depth > MAX_DEPTH)
      this.fail(`nesting more than ${MAX_DEPTH} parentheses deep is not modelled`, "unsupported");
    const query = this.conjunction(leaf);
    if (!this.take(CLOSE)) this.fail('a ")" is missing');
    this.depth--;
    return query;
  }

  private termOrStandIn(): Query {
    const { at: start, depth } = this;
    try {
      return this.term();
    } catch (error) {
      if (!this.allowsStandIns || !(error instanceof UnmodelledTerm)) throw error;
      this.at = start;
      this.depth = depth;
      if (!this.skipTerm()) throw error;
      this.unmodelled.push(error.message);
      return standIn(this.text.slice(start, this.at).trim());
    }
  }

  /** Moves past a term without reading it; false if its end cannot be told. */
  private skipTerm(): boolean {
    if (!this.skipOperand()) return false;
    const end = this.at;
    if (this.take(OPERATOR)) return this.skipOperand();
    this.at = end;
    return true;
  }

  private skipOperand(): boolean {
    if (this.take(CALL) ?? this.take(OPEN)) return this.skipToClose();
    return this.match(OPERAND) !== undefined;
  }

  private skipToClose(): boolean {
    let open = 1;
    while (open > 0) {
      if (this.take(OPEN)) open++;
      else if (this.match(CLOSE)) open--;
      else if (!this.match(OPERAND) && !this.match(PUNCTUATION)) return false;
    }
    return true;
  }

  private term(): Query {
    const call = this.take(CALL);
    if (call) return this.call(call.slice(0, -"(".length));
    const start = this.at;
    const path = [this.word(BARE_KEY)];
    while (this.match(DOT)) path.push(this.word(BARE_KEY));
    const written = this.text.slice(start, this.at);
    const op = this.take(OPERATOR) as Operator | undefined;
    if (op) return this.comparison(path, op);
    this.noteMisread(written);
    return { kind: "search", text: this.withoutWildcard(path.join(".")) };
  }

  private call(name: string): Query {
    const known = name.toLowerCase();
    if (known !== "log_id" && known !== "source") this.failFunction(name);
    this.skipSpace();
    const argument = this.word(BARE_VALUE);
    if (!this.take(CLOSE)) this.fail(`${name}() takes one argument`);
    if (known === "log_id") return logId(argument);
    if (PROJECT_BY_NUMBER.test(argument)) this.failTerm("source() with a project number is not modelled");
    return source(argument);
  }

  private comparison(written: Path, op: Operator): Query {
    const path = canonicalPath(written);
    if (!path) this.fail(describeUnknownField(written));
    if (path.some((segment) => LIST_INDEX.test(segment)))
      this.fail("a list takes no index: leave it out to test every element");
    if (op === ":" && this.take(STAR)) return { kind: "present", path };
    if (op === ":" && holdsObject(path))
      this.failTerm(`":" on the object ${printPath(path)} is not modelled`);
    return this.group(() => this.value(path, op));
  }

  private value(path: Path, op: Operator): Query {
    const quoted = this.peek() === '"';
    const start = this.at;
    const value = this.word(BARE_VALUE);
    const written = this.text.slice(start, this.at);
    const isCall = this.text[this.at] === "(" && UNMODELLED_FUNCTIONS.includes(written.toLowerCase());
    if (isCall) this.failFunction(written);
    if (!quoted) this.noteMisread(value);
    if (!quoted && value === "NULL_VALUE") return { kind: "compare", path, op, value: null };
    if (takesPattern(op)) this.checkPattern(value, quoted);
    else this.checkLiteral(path, op, this.withoutWildcard(value));
    const comparison: Comparison = { kind: "compare", path, op, value };
    const hasOwnEscapes = written.includes("\\") && written !== quote(value);
    return hasOwnEscapes ? { ...comparison, written } : comparison;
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
    if (path[0] === "severity" && !isSeverity(value)) this.fail(`"${value}" is not a severity`);
  }

  /** Google's two specifications disagree on whether `*` in a value is a wildcard. */
  private withoutWildcard(value: string): string {
    if (value.includes("*")) this.failTerm('"*" inside a value is not modelled (use =~ with a pattern)');
    return value;
  }

  private noteMisread(word: string): void {
    if (KEYWORD_IN_ANY_CASE.test(word)) this.misreadOperators.push(word);
  }

  /** Reads quoted text, or else the unquoted token `bare`. */
  private word(bare: RegExp): string {
    const quoted = this.match(QUOTED);
    if (quoted) return unquote(quoted);
    const next = this.text[this.at];
    if (next === "'") this.failTerm("single quotes are not modelled (use double quotes)");
    if (next === '"') this.fail("a quote is never closed");
    const word = this.match(bare);
    if (word === undefined)
      this.fail(next ? `"${next}" is unexpected (quote a value that holds it)` : "the filter ends too early");
    if (Object.hasOwn(KEYWORDS, word)) this.fail(`${word} is missing a term`);
    return word;
  }

  private skipSpace(): void {
    this.match(SPACE_AND_COMMENTS);
  }

  /** The next character after space and comments. */
  private peek(): string | undefined {
    this.skipSpace();
    return this.text[this.at];
  }

  /** Reads the token if it comes next after space and comments. */
  private take(pattern: RegExp): string | undefined {
    this.skipSpace();
    return this.match(pattern);
  }

  /** Reads the token if it starts at the very next character. */
  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }

  private failFunction(name: string): never {
    const problem = `the function ${name}() is not modelled`;
    if (UNMODELLED_FUNCTIONS.includes(name.toLowerCase())) this.failTerm(problem);
    this.fail(problem, "unsupported");
  }

  private failTerm(problem: string): never {
    throw new UnmodelledTerm("unsupported", `${problem}, at character ${this.at + 1}`);
  }

  private fail(problem: string, kind: QueryError["kind"] = "invalid"): never {
    throw new QueryError(kind, `${problem}, at character ${this.at + 1}`);
  }
}
