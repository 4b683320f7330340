// Answers whether any log entry can match a query, with an example if one can. This is how the library knows
// that an alert can fire.

import { DOCUMENTED_FIELDS, isListField } from "../log/fields";
import { cached, unique } from "../util/collections";
import { candidatesFor } from "./candidates";
import { draftEntry, type Draft } from "./draft-entry";
import { compile } from "./evaluate";
import { defaultOf } from "./schema";
import { isJunction, keyOf, pathOf, type FieldTest, type Junction, type Path, type Query } from "./tree";
import { valueTest, type ValueTest } from "./value-test";

/** `none` is a proof that no entry matches; `undecided` is the lack of one. */
export type Solution = { readonly entry: Draft } | "none" | "undecided";

const MAX_BRANCHES = 20_000;

/**
 * Searches for an entry that matches a query.
 *
 * The search assumes each part of the query true or false, and branches where there are alternatives. It
 * drops a branch once no value of a field can meet what is assumed of it. An entry is returned only
 * after the evaluator has confirmed it.
 */
export function solve(query: Query): Solution {
  const search = new Search(query);
  const nothingAssumed: Branch = { assumed: new Map(), fields: new Map(), words: [], choices: [] };
  const entry = search.explore(nothingAssumed, { query, holds: true });
  if (entry) return { entry };
  return search.unsure ? "undecided" : "none";
}

/** That the entry matches a part of the query, or that it does not. */
interface Claim {
  readonly query: Query;
  readonly holds: boolean;
}

/** Claims of which at least one must be true. */
type Choice = readonly Claim[];

/** What a branch assumes of one field. */
interface Field {
  readonly path: Path;
  /** The tests that the field must pass. */
  readonly wanted: readonly FieldTest[];
  /** The tests that the field must fail. */
  readonly unwanted: readonly FieldTest[];
  /** Values that meet the tests; empty means absent. */
  readonly values: readonly unknown[];
}

/** One set of assumptions about the entry. */
interface Branch {
  /** Whether each part of the query holds, by its key. */
  readonly assumed: Map<string, boolean>;
  readonly fields: Map<string, Field>;
  /** Text that must stand somewhere in the entry. */
  readonly words: string[];
  /** The choices that are still to be made. */
  readonly choices: Choice[];
}

const valueTests = new WeakMap<FieldTest, ValueTest>();

function passes(test: FieldTest, value: unknown): boolean {
  const testValue = cached(valueTests, test, () => valueTest(test));
  return testValue(value);
}

/** A true AND and a false OR say the same of all their terms. A true OR and a false AND say it of at least one. */
function bindsEveryTerm(junction: Junction, holds: boolean): boolean {
  return junction.kind === "and" ? holds : !holds;
}

/** Whether the branch already makes a claim true or false; `undefined` if it leaves the claim open. */
function verdict(branch: Branch, { query, holds }: Claim): boolean | undefined {
  if (query.kind === "not") return verdict(branch, { query: query.term, holds: !holds });
  const assumed = branch.assumed.get(keyOf(query));
  if (assumed !== undefined) return assumed === holds;
  if (!isJunction(query)) return undefined;

  const verdicts = query.terms.map((term) => verdict(branch, { query: term, holds }));
  const needsAll = bindsEveryTerm(query, holds);
  if (needsAll && verdicts.includes(false)) return false;
  if (!needsAll && verdicts.includes(true)) return true;
  if (verdicts.includes(undefined)) return undefined;
  return needsAll;
}

/** The choices that the branch has not met yet, without the claims that it rules out, narrowest first. */
function openChoices(branch: Branch): Choice[] {
  return branch.choices
    .filter((choice) => !choice.some((claim) => verdict(branch, claim) === true))
    .map((choice) => choice.filter((claim) => verdict(branch, claim) === undefined))
    .sort((a, b) => a.length - b.length);
}

function copyOf(branch: Branch): Branch {
  return {
    assumed: new Map(branch.assumed),
    fields: new Map(branch.fields),
    words: [...branch.words],
    choices: [...branch.choices],
  };
}

class Search {
  /** Whether a branch was dropped without proof that it is impossible. */
  unsure = false;
  private branches = 0;

  constructor(private readonly goal: Query) {}

  /** An entry that meets the parent's assumptions and one more claim, if one is found. */
  explore(parent: Branch, claim: Claim): Draft | undefined {
    this.branches++;
    if (this.branches > MAX_BRANCHES) return this.giveUp();
    const branch = copyOf(parent);
    if (!this.assume(branch, claim)) return undefined;

    const [narrowest, ...choices] = openChoices(branch);
    if (!narrowest) return this.confirmedEntry(branch);
    for (const alternative of narrowest) {
      const entry = this.explore({ ...branch, choices }, alternative);
      if (entry) return entry;
      if (this.branches > MAX_BRANCHES) break;
    }
    return undefined;
  }

  /** The entry of a branch that has no choice left, provided that it does match the query. */
  private confirmedEntry(branch: Branch): Draft | undefined {
    const entry = draftEntry(branch.fields.values(), branch.words);
    const matches = compile(this.goal);
    return matches(entry) ? entry : this.giveUp();
  }

  private giveUp(): undefined {
    this.unsure = true;
    return undefined;
  }

  /** Adds a claim to the branch; false if it contradicts the branch. */
  private assume(branch: Branch, { query, holds }: Claim): boolean {
    if (query.kind === "not") return this.assume(branch, { query: query.term, holds: !holds });
    const assumed = branch.assumed.get(keyOf(query));
    if (assumed !== undefined) return assumed === holds;
    branch.assumed.set(keyOf(query), holds);

    if (isJunction(query)) {
      const claims = query.terms.map((term): Claim => ({ query: term, holds }));
      if (bindsEveryTerm(query, holds)) return claims.every((claim) => this.assume(branch, claim));
      branch.choices.push(claims);
      return true;
    }
    if (query.kind === "search") {
      if (holds) branch.words.push(query.text);
      return true;
    }
    return this.constrain(branch, query, holds);
  }

  /** Adds a test to what is assumed of its field; false if no value of the field is left. */
  private constrain(branch: Branch, test: FieldTest, holds: boolean): boolean {
    const path = pathOf(test);
    // A key can hold a dot, so a dot cannot separate the keys.
    const name = path.join("\0");
    const before = branch.fields.get(name) ?? { wanted: [], unwanted: [], values: [] };
    const wanted = holds ? [...before.wanted, test] : before.wanted;
    const unwanted = holds ? before.unwanted : [...before.unwanted, test];
    // A list of projects is many tests of one field, and a value that met the earlier ones mostly meets the next.
    const stillFits = before.values.length === 1 && passes(test, before.values[0]) === holds;
    const values = stillFits ? before.values : this.valuesFor(path, wanted, unwanted);
    if (!values) return false;
    const field = { path, wanted, unwanted, values };
    branch.fields.set(name, field);
    for (const other of branch.fields.values())
      if (liesInAbsent(field, other) || liesInAbsent(other, field)) return false;
    return true;
  }

  /** Values with which a field meets its tests: none if it can be absent, and `undefined` if nothing is found. */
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
    const single = values.find(
      (value) => wanted.every((test) => passes(test, value)) && !unwanted.some((test) => passes(test, value)),
    );
    if (single !== undefined) return [single];
    if (wanted.length > 1 && mayBeList(path)) {
      // Each wanted test can be met by an element of its own.
      const elements = wanted.map((test) => this.valuesFor(path, [test], unwanted));
      return elements.includes(undefined) ? undefined : unique(elements.flat());
    }
    return complete ? undefined : this.giveUp();
  }
}

/** The parts of an audit log's `protoPayload` that are lists or can hold some. */
const AUDIT_PARTS_WITH_LISTS = ["request", "response", "metadata", "serviceData", "authorizationInfo"];

/** Whether one entry might have several values for the field. */
function mayBeList(path: Path): boolean {
  const field = path.join(".");
  if (DOCUMENTED_FIELDS.includes(field)) return isListField(field);
  const [root, key = ""] = path;
  if (root === "protoPayload") return AUDIT_PARTS_WITH_LISTS.includes(key);
  return root === "jsonPayload";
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
