import { withoutGuards } from "../query/describe";
import { parse } from "../query/parse";
import { print } from "../query/print";
import { QueryError } from "../query/query-error";
import { present, type Query } from "../query/tree";
import { cached } from "../util/collections";
import { shortHash } from "../util/hash";
import { isUnknown, printText, Unknown, type Text } from "../util/text";
import type { FilterProblem } from "./doubt";

const instances = new Map<Text, Filter>();
const conditionsByFilter = new Map<Filter, Filter>();
const conditionsByText = new Map<string, Filter>();

/** A Logging filter from Terraform. Equal texts are one object, and so share the work that is done on it. */
export class Filter {
  private constructor(
    readonly text: Text,
    /** For a filter with a `problem`, a stand-in that is equal only for the same text. */
    readonly query: Query,
    /** Lower-case `and`, `or` and `not`, which Google reads as text to search for. */
    readonly misreadOperators: readonly string[],
    readonly problem?: FilterProblem,
  ) {}

  static of(text: Text): Filter {
    return cached(instances, text, () => Filter.read(text));
  }

  private static read(text: Text): Filter {
    if (isUnknown(text))
      return Filter.unreadable(text, {
        kind: "unknown-filter",
        value: Unknown.of(text.references.slice(0, 1)),
      });
    try {
      const { query, misreadOperators } = parse(text);
      return new Filter(text, query, misreadOperators);
    } catch (error) {
      if (!(error instanceof QueryError)) throw error;
      return Filter.unreadable(text, { kind: `${error.kind}-filter`, reason: error.message });
    }
  }

  private static unreadable(text: Text, problem: FilterProblem): Filter {
    return new Filter(text, present(`labels.unread-${shortHash(printText(text))}`), [], problem);
  }

  /** The filter without the terms that only select these logs. Filters that ask the same of an access share it. */
  get conditions(): Filter {
    if (this.problem) return this;
    return cached(conditionsByFilter, this, () => {
      const query = withoutGuards(this.query);
      const text = print(query);
      return cached(conditionsByText, text, () => new Filter(text, query, []));
    });
  }

  toJSON(): string {
    return printText(this.text);
  }
}
