import { DOCUMENTED_FIELDS, isListField } from "../log/fields";
import { cached, unique } from "../util/collections";
import { candidatesFor } from "./candidates";
import { draftEntry, type Draft } from "./draft-entry";
import { compile } from "./evaluate";
import { defaultOf } from "./schema";
import { keyOf, pathOf, type FieldTest, type Path, type Query } from "./tree";
import { valueTest, type ValueTest } from "./value-test";

/** `none` is a proof that no entry matches; `undecided` is the lack of one. */
export type Solution = { readonly entry: Draft } | "none" | "undecided";

const MAX_BRANCHES = 20_000;

/**
 * Searches for an entry that matches a query.
 *
 * It is a tableau: assume each part of the query true or false, branch on alternatives, and give
 * up on a branch once no value of a field can meet what is assumed of it. An entry is returned only
 * after the evaluator has confirmed it.
 */
export function solve(query: Query): Solution {
  const search = new Search(query);
  const entry = search.explore({ assumed: new Map(), fields: new Map(), words: [], choices: [] }, [
    [query, true],
  ]);
  return entry ? { entry } : search.unsure ? "undecided" : "none";
}

type Claim = readonly [query: Query, holds: boolean];

interface Field {
  readonly path: Path;
  readonly wanted: readonly FieldTest[];
  readonly unwanted: readonly FieldTest[];
  /** Values that meet the tests; empty means absent. */
  readonly values: readonly unknown[];
}

interface Branch {
  readonly assumed: Map<string, boolean>;
  readonly fields: Map<string, Field>;
  readonly words: string[];
  /** Each is a list of claims of which one must hold. */
  readonly choices: (readonly Claim[])[];
}

const tests = new WeakMap<FieldTest, ValueTest>();

function passes(test: FieldTest, value: unknown): boolean {
  return cached(tests, test, () => valueTest(test))(value);
}

/** What the branch already says about a claim. */
function verdict(branch: Branch, [query, holds]: Claim): boolean | undefined {
  if (query.kind === "not") return verdict(branch, [query.term, !holds]);
  const assumed = branch.assumed.get(keyOf(query));
  if (assumed !== undefined) return assumed === holds;
  if (!("terms" in query)) return undefined;
  const needsAll = (query.kind === "and") === holds;
  const parts = query.terms.map((term) => verdict(branch, [term, holds]));
  return parts.includes(!needsAll) ? !needsAll : parts.includes(undefined) ? undefined : needsAll;
}

class Search {
  unsure = false;
  private branches = 0;

  constructor(private readonly goal: Query) {}

  explore(parent: Branch, claims: readonly Claim[]): Draft | undefined {
    if (++this.branches > MAX_BRANCHES) return this.giveUp();
    const branch: Branch = {
      assumed: new Map(parent.assumed),
      fields: new Map(parent.fields),
      words: [...parent.words],
      choices: [...parent.choices],
    };
    if (!claims.every((claim) => this.assume(branch, claim))) return undefined;

    const [narrowest, ...choices] = branch.choices
      .filter((choice) => !choice.some((claim) => verdict(branch, claim)))
      .map((choice) => choice.filter((claim) => verdict(branch, claim) === undefined))
      .sort((a, b) => a.length - b.length);
    if (!narrowest) {
      const entry = draftEntry(branch.fields.values(), branch.words);
      return compile(this.goal)(entry) ? entry : this.giveUp();
    }
    for (const claim of narrowest) {
      const entry = this.explore({ ...branch, choices }, [claim]);
      if (entry || this.branches > MAX_BRANCHES) return entry;
    }
    return undefined;
  }

  private giveUp(): undefined {
    this.unsure = true;
    return undefined;
  }

  /** Adds a claim to the branch; false if it contradicts the branch. */
  private assume(branch: Branch, [query, holds]: Claim): boolean {
    if (query.kind === "not") return this.assume(branch, [query.term, !holds]);
    const assumed = branch.assumed.get(keyOf(query));
    if (assumed !== undefined) return assumed === holds;
    branch.assumed.set(keyOf(query), holds);

    if ("terms" in query) {
      const claims = query.terms.map((term): Claim => [term, holds]);
      if ((query.kind === "and") === holds) return claims.every((claim) => this.assume(branch, claim));
      branch.choices.push(claims);
    } else if (query.kind === "search") {
      if (holds) branch.words.push(query.text);
    } else {
      return this.constrain(branch, query, holds);
    }
    return true;
  }

  private constrain(branch: Branch, test: FieldTest, holds: boolean): boolean {
    const path = pathOf(test);
    const name = path.join("\0");
    const before = branch.fields.get(name) ?? { wanted: [], unwanted: [] };
    const wanted = holds ? [...before.wanted, test] : before.wanted;
    const unwanted = holds ? before.unwanted : [...before.unwanted, test];
    const values = this.valuesFor(path, wanted, unwanted);
    if (!values) return false;
    const field = { path, wanted, unwanted, values };
    branch.fields.set(name, field);
    return ![...branch.fields.values()].some(
      (other) => liesInAbsent(field, other) || liesInAbsent(other, field),
    );
  }

  private valuesFor(
    path: Path,
    wanted: readonly FieldTest[],
    unwanted: readonly FieldTest[],
  ): unknown[] | undefined {
    const fallback = defaultOf(path);
    const passesAbsent = (test: FieldTest): boolean =>
      fallback !== undefined && test.kind !== "present" && passes(test, fallback);
    if (wanted.every(passesAbsent) && !unwanted.some(passesAbsent)) return [];

    const { values, complete } = candidatesFor(path, wanted, unwanted);
    const pick = (needed: readonly FieldTest[], among: readonly unknown[]): unknown =>
      among.find(
        (value) =>
          needed.every((test) => passes(test, value)) && !unwanted.some((test) => passes(test, value)),
      );
    const single = pick(wanted, values);
    if (single !== undefined) return [single];
    if (wanted.length > 1 && mayBeList(path)) {
      // Each wanted test can be met by an element of its own.
      const elements = wanted.map((test) => this.valuesFor(path, [test], unwanted));
      return elements.includes(undefined) ? undefined : unique(elements.flat());
    }
    return complete ? undefined : this.giveUp();
  }
}

function mayBeList(path: Path): boolean {
  const field = path.join(".");
  if (DOCUMENTED_FIELDS.includes(field)) return isListField(field);
  return (
    path[0] === "jsonPayload" ||
    (path[0] === "protoPayload" &&
      /^(request|response|metadata|serviceData|authorizationInfo)$/.test(path[1] ?? ""))
  );
}

/** Whether `inner` has a value although `outer`, which would hold it, must be absent. */
function liesInAbsent(inner: Field, outer: Field): boolean {
  return (
    inner.values.length > 0 &&
    outer.path.length < inner.path.length &&
    outer.path.every((segment, index) => segment === inner.path[index]) &&
    outer.unwanted.some((test) => test.kind === "present")
  );
}
