import { isObject } from "../../util/collections";
import { hasToken } from "./tokens";

/** The keys and indexes that lead to a prop. */
export type PropPath = readonly (string | number)[];

/** A fault in a prop, or a warning about it. */
export interface Remark {
  readonly path: PropPath;
  /** It completes "PROP ...", or with `found`, "PROP is VALUE, but ...". */
  readonly problem: string;
  readonly found?: { readonly value: unknown };
  /** The projects that it concerns, where these are only some of a rollout's. */
  readonly projects?: readonly string[];
}

const SECRET = /(^|\.)(slack|pagerduty|webhook|token|serviceKey|password|url|endpoint|environment\..*)$/;

export function printRemark({ path, problem, found, projects }: Remark): string {
  const prop = printPath(path) || "the configuration";
  const predicate = found ? `is ${printValue(found.value, SECRET.test(prop))}, but ${problem}` : problem;
  if (!projects) return `${prop} ${predicate}`;
  const others = projects.length > 1 ? ` and ${projects.length - 1} more` : "";
  return `for ${projects[0]}${others}, ${prop} ${predicate}`;
}

function printPath(path: PropPath): string {
  const steps = path.map((key) =>
    /^[A-Za-z_][\w-]*$/.test(`${key}`) ? `.${key}` : `[${JSON.stringify(key)}]`,
  );
  return steps.join("").replace(/^\./, "");
}

function printValue(value: unknown, mayBeSecret: boolean): string {
  if (value === undefined) return "missing";
  const isListToken = Array.isArray(value) && value.length === 1 && hasToken(value[0]);
  if (hasToken(value) || isListToken) return "a Terraform token";
  if (Array.isArray(value)) return value.length === 0 ? "[]" : "a list";
  if (isObject(value)) return "an object";
  if (typeof value === "function") return "a function";
  if (typeof value !== "string") return `${value as number}`;
  if (mayBeSecret) return "text (not shown, as it may be secret)";
  return JSON.stringify(value.length > 80 ? `${value.slice(0, 60)}…` : value);
}
