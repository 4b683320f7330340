import { CLOUD_PAYLOAD_TYPE, WORKSPACE_PAYLOAD_TYPE } from "../log/entry";
import { DOCUMENTED_FIELDS, FIELDS, isListField, isObjectField } from "../log/fields";
import { ACCESS_LOG_IDS, DRILL_LOG_ID } from "../log/log-names";
import { READ_ONLY_API_METHODS, READ_ONLY_INTERNAL_METHODS } from "../log/vocabulary";
import { unique } from "../util/collections";
import { nearest } from "../util/words";
import { namePattern, type Names } from "./name-pattern";
import { and, atomsOf, compare, logId, not, or, present, type Query } from "./tree";

export const ACCESS_LOGS = logId(...ACCESS_LOG_IDS);
export const DRILL_LOG = logId(DRILL_LOG_ID);

/** Workspace entries lack the Cloud fields, so without this guard every negated condition would match them. */
export const CLOUD_PAYLOAD = compare(FIELDS.type, "=", CLOUD_PAYLOAD_TYPE);

export function accessLogs(drills: boolean | undefined): Query {
  return drills ? or(ACCESS_LOGS, DRILL_LOG) : ACCESS_LOGS;
}

export function originatesIn(kind: "projects" | "folders" | "organizations"): Query {
  return compare("logName", ":", `${kind}/`);
}

/** `resource.labels.project_id` can hold the number, so the project is read from the log name. */
export function inProjects(projects: readonly string[]): Query {
  return or(...projects.map((project) => compare("logName", ":", `projects/${project}/logs/`)));
}

/** The names, if `=` can test them. Whether it reads `*` as a wildcard is not documented. */
function plainNames({ exact = [], ...others }: Names): readonly string[] | undefined {
  const plain = Object.values(others).every((names) => names.length === 0) && !exact.join().includes("*");
  return plain ? exact : undefined;
}

/** Some value of the field is one of the names. */
export function someInside(field: string, names: Names): Query {
  const plain = plainNames(names);
  return plain
    ? or(...plain.map((name) => compare(field, "=", name)))
    : compare(field, "=~", namePattern(names));
}

/** Some value of the field is none of the names, or the field has no value. */
export function someOutside(field: string, names: Names): Query {
  if (!isListField(field)) return not(someInside(field, names));
  // `f!=a AND f!=b` would not do: different elements can meet the two comparisons.
  const [only, ...more] = plainNames(names) ?? [];
  if (only !== undefined && more.length === 0)
    return or(compare(field, "!=", only), not(compare(field, "=", only)));
  const pattern = namePattern(names);
  return or(compare(field, "!~", pattern), not(compare(field, "=~", pattern)));
}

/** A method that is not known to be read-only counts as changing. */
export const MUTATING = someOutside(FIELDS.method, {
  exact: READ_ONLY_INTERNAL_METHODS,
  anyPrefix: READ_ONLY_API_METHODS,
});

/** What `:*` makes of an empty list is not documented, so this asks for a character. */
export const APPROVED = compare(FIELDS.approvals, "=~", ".");

const WORKSPACE_KEYS = ["activityId", "event"];

/** The payload fields in a query that Google does not document, each with the documented one that it resembles. */
export function undocumentedFields(query: Query): { field: string; meant?: string }[] {
  const paths = atomsOf(query).flatMap((atom) =>
    "path" in atom && atom.path[0] === "jsonPayload" ? [atom.path] : [],
  );
  const lastKey = (field: string): string | undefined => field.split(".").at(-1)?.toLowerCase();
  return unique(paths.filter((path) => !WORKSPACE_KEYS.includes(path[1] ?? "")).map((path) => path.join(".")))
    .filter((field) => !DOCUMENTED_FIELDS.includes(field) && !isObjectField(field))
    .map((field) => ({
      field,
      meant:
        nearest(field, DOCUMENTED_FIELDS, 2) ??
        DOCUMENTED_FIELDS.find((known) => lastKey(known) === lastKey(field)),
    }));
}

function absent(...fields: readonly string[]): Query {
  return and(...fields.map((field) => not(present(field))));
}

function level(kind: "project" | "folder" | "organization"): Query {
  const otherIds = ["project", "folder", "organization"].filter((other) => other !== kind);
  return and(
    originatesIn(`${kind}s`),
    compare("resource.type", "=", kind),
    present(`resource.labels.${kind}_id`),
    absent(...otherIds.map((other) => `resource.labels.${other}_id`)),
  );
}

const CLOUD_KEYS = unique(DOCUMENTED_FIELDS.map((field) => field.split(".", 2).join("."))).filter(
  (key) => key !== FIELDS.type,
);

const ANY_ACCESS = and(
  ACCESS_LOGS,
  absent("protoPayload", "textPayload", "httpRequest"),
  or(level("project"), level("organization"), level("folder")),
  or(
    and(CLOUD_PAYLOAD, absent(...WORKSPACE_KEYS.map((key) => `jsonPayload.${key}`))),
    and(
      compare(FIELDS.type, "=", WORKSPACE_PAYLOAD_TYPE),
      originatesIn("organizations"),
      absent(...CLOUD_KEYS),
    ),
  ),
);

/** The query, narrowed to entries that Google can write to the Access Transparency logs. */
export function realAccess(query: Query): Query {
  const misspelt = undocumentedFields(query).filter(({ meant }) => meant !== undefined);
  return and(query, ANY_ACCESS, absent(...misspelt.map(({ field }) => field)));
}
