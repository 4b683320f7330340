// What Cloud Logging knows of every log entry: which fields it has, how they are spelt and what they hold.

import { isObjectField } from "../log/fields";
import type { Path } from "./tree";

/** From lowest to highest. */
export const LOG_SEVERITIES = [
  "DEFAULT",
  "DEBUG",
  "INFO",
  "NOTICE",
  "WARNING",
  "ERROR",
  "CRITICAL",
  "ALERT",
  "EMERGENCY",
];

/** What a field holds: a value's default, an object with fixed keys, or one with any keys. */
type Shape = string | number | boolean | typeof OPEN | { readonly [key: string]: Shape };

/** A part whose keys are the writer's choice. */
const OPEN = Symbol("open");

/** The fields of a LogEntry, each with the value that it compares as when absent. */
const LOG_ENTRY: Readonly<Record<string, Shape>> = {
  logName: "",
  insertId: "",
  timestamp: "",
  receiveTimestamp: "",
  severity: "DEFAULT",
  trace: "",
  traceSampled: false,
  spanId: "",
  resource: { type: "", labels: OPEN },
  operation: { id: "", producer: "", first: false, last: false },
  sourceLocation: { file: "", line: 0, function: "" },
  split: { uid: "", index: 0, totalSplits: 0 },
  labels: OPEN,
  jsonPayload: OPEN,
  protoPayload: OPEN,
  textPayload: OPEN,
  httpRequest: OPEN,
  metadata: OPEN,
  errorGroups: OPEN,
  apphub: OPEN,
  apphubSource: OPEN,
  apphubDestination: OPEN,
  otel: OPEN,
};

/** The keys of a log entry, as JSON spells them. */
export const TOP_LEVEL_FIELDS = Object.keys(LOG_ENTRY);

/** Common keys of an audit log's `protoPayload`. They are proto field names too, so they can be respelt. */
const AUDIT_KEYS = ["methodName", "serviceName", "resourceName", "authenticationInfo", "principalEmail"];

/** The key among `known` that `name` spells in another case or with underscores. */
export function respell(name: string, known: readonly string[]): string | undefined {
  const squashed = name.replaceAll("_", "").toLowerCase();
  return known.find((key) => key.toLowerCase() === squashed);
}

/** The path as JSON spells it (proto field names ignore case), or `undefined` if LogEntry has no such field. */
export function canonicalPath(path: Path): Path | undefined {
  const canonical: string[] = [];
  let shape: Shape | undefined = LOG_ENTRY;
  for (const segment of path) {
    if (shape === OPEN) {
      const knownKeys = canonical[0] === "protoPayload" ? AUDIT_KEYS : [];
      canonical.push(respell(segment, knownKeys) ?? segment);
      continue;
    }
    if (typeof shape !== "object") return undefined;
    const key = respell(segment, Object.keys(shape));
    if (key === undefined) return undefined;
    canonical.push(key);
    shape = shape[key];
  }
  return canonical;
}

/** `undefined` for a field that does not exist or that lies inside an open part. */
function shapeAt(path: Path): Shape | undefined {
  let shape: Shape | undefined = LOG_ENTRY;
  for (const key of path) {
    if (typeof shape !== "object") return undefined;
    shape = shape[key];
  }
  return shape;
}

/** What an absent field compares as. Absent payload fields and labels have no default: every comparison is false. */
export function defaultOf(path: Path): unknown {
  const shape = shapeAt(path);
  return typeof shape === "object" || shape === OPEN ? undefined : shape;
}

/** Whether the field is known to hold an object, not a value. */
export function holdsObject(path: Path): boolean {
  const shape = shapeAt(path);
  if (typeof shape === "object") return true;
  // `textPayload` is listed as open only because it has no default.
  if (shape === OPEN) return path[0] !== "textPayload";
  return isObjectField(path.join("."));
}

/** Whether the field is compared as a time, not as text. */
export function holdsTime(path: Path): boolean {
  return path[0] === "timestamp" || path[0] === "receiveTimestamp";
}
