import { isObjectField } from "../log/fields";
import type { Path } from "./tree";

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
  apphub: OPEN,
};

export const TOP_LEVEL_FIELDS = Object.keys(LOG_ENTRY);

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
      canonical.push((canonical[0] === "protoPayload" ? respell(segment, AUDIT_KEYS) : undefined) ?? segment);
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

function shapeAt(path: Path): Shape | undefined {
  return path.reduce<Shape | undefined>(
    (shape, key) => (typeof shape === "object" ? shape[key] : undefined),
    LOG_ENTRY,
  );
}

/** What an absent field compares as. Absent payload fields and labels have no default: every comparison is false. */
export function defaultOf(path: Path): unknown {
  const shape = shapeAt(path);
  return typeof shape === "object" || shape === OPEN ? undefined : shape;
}

export function holdsObject(path: Path): boolean {
  const shape = shapeAt(path);
  return (
    typeof shape === "object" ||
    (shape === OPEN && path[0] !== "textPayload") ||
    isObjectField(path.join("."))
  );
}

export function holdsTime(path: Path): boolean {
  return path[0] === "timestamp" || path[0] === "receiveTimestamp";
}
