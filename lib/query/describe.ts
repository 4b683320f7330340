import { FIELDS } from "../log/fields";
import { ACCESS_LOG_IDS } from "../log/log-names";
import { countOf, listOf } from "../util/words";
import { describeDuration } from "../util/time";
import { APPROVED, CLOUD_PAYLOAD, MUTATING, someOutside } from "./access-queries";
import { readNamePattern, type Names } from "./name-pattern";
import { print, valueList } from "./print";
import { and, atomsOf, conjunctsOf, isAlways, keyOf, logId, not, type Comparison, type Query } from "./tree";

const NOUNS: Readonly<Record<string, string>> = {
  [FIELDS.reason]: "the reason",
  [FIELDS.reasonDetail]: "the reason's detail",
  [FIELDS.method]: "the method",
  [FIELDS.resource]: "the resource",
  [FIELDS.product]: "the product",
  [FIELDS.country]: "the country",
  [FIELDS.officeCountry]: "the office's country",
  [FIELDS.employer]: "the employer",
  [FIELDS.jobTitle]: "the job title",
  [FIELDS.permission]: "the permission",
};

const PHRASES = new Map([
  [keyOf(MUTATING), "the method can change content"],
  [keyOf(not(MUTATING)), "the method only reads"],
  [keyOf(APPROVED), "there is an approval"],
  [keyOf(not(APPROVED)), "there is no approval"],
]);

/** What every access meets, or every one that has the fields described here. */
const GUARDS = new Set([logId(ACCESS_LOG_IDS[0]), CLOUD_PAYLOAD].map(keyOf));

/** What a filter asks of an access, as a clause: ` where the country is not DE`. Empty if it asks nothing. */
export function describeFilter(filter: Query): string {
  const conditions = withoutGuards(filter);
  return isAlways(conditions) ? "" : ` where ${describe(conditions, false)}`;
}

/** `more than 20 accesses in 1 hour in any one project`, followed by the filter's clause. */
export function describeThreshold(
  moreThan: number,
  windowSeconds: number,
  per: readonly string[],
  clause: string,
): string {
  if (moreThan === 0) return `any access${clause}`;
  const groups = per.length > 0 ? ` ${per.includes("project") ? "in" : "for"} any one ${listOf(per)}` : "";
  return `more than ${countOf(moreThan, "access", "accesses")} in ${describeDuration(windowSeconds)}${groups}${clause}`;
}

function withoutGuards(query: Query): Query {
  const alternatives = (term: Query): string[] => (term.kind === "or" ? term.terms : [term]).map(keyOf);
  const isGuard = (term: Query): boolean => alternatives(term).some((key) => GUARDS.has(key));
  return and(...conjunctsOf(query).filter((term) => !isGuard(term)));
}

function describe(query: Query, nested: boolean): string {
  const phrase = PHRASES.get(keyOf(query)) ?? describeValues(query) ?? describeOutside(query);
  if (phrase !== undefined) return phrase;
  if (!("terms" in query)) return `the entry matches ${print(query)}`;
  const rest = withoutGuards(query);
  if (isAlways(rest)) return "it is a Google Cloud access";
  if (!("terms" in rest)) return describe(rest, nested);
  const text = rest.terms.map((term) => describe(term, true)).join(` ${rest.kind} `);
  return nested ? `(${text})` : text;
}

function namesOf({ op, value }: Comparison): Names | undefined {
  if (value === null) return undefined;
  if (op.endsWith("~")) return readNamePattern(value);
  return op === ":" ? { anywhere: [value] } : op === "=" || op === "!=" ? { exact: [value] } : undefined;
}

function describeValues(query: Query): string | undefined {
  const negated = query.kind === "not";
  const list = valueList(negated ? query.term : query);
  if (!list || list[0].op.startsWith("!")) return undefined;
  const projects = list.map(({ value }) => /^projects\/([^/]+)\/logs\/$/.exec(value ?? "")?.[1]);
  if (projects.every((project) => project !== undefined))
    return `the project is ${negated ? "not " : ""}${listOf(projects, "or")}`;

  const noun = NOUNS[list[0].path.join(".")];
  const names = list.map(namesOf);
  if (!noun || !names.every((name) => name !== undefined)) return undefined;
  const values = names.flatMap((name) => Object.values(name).flat());
  if (!names[0]?.anywhere) return `${noun} is ${negated ? "not " : ""}${listOf(values, "or")}`;
  return `${noun} ${negated ? "does not contain" : "contains"} ${listOf(
    values.map((value) => `"${value}"`),
    "or",
  )}`;
}

function describeOutside(query: Query): string | undefined {
  const [first] = atomsOf(query);
  const names = first?.kind === "compare" ? namesOf(first) : undefined;
  const field = first?.kind === "compare" ? first.path.join(".") : "";
  if (!names || !NOUNS[field] || keyOf(someOutside(field, names)) !== keyOf(query)) return undefined;
  return `${NOUNS[field]} is missing or other than ${listOf(Object.values(names).flat(), "or")}`;
}
