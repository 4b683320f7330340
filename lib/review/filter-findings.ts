import type { Alert, Declared, Filter, Metric, Sink } from "../deployment/model";
import { canMatchAccess, type Monitoring } from "../deployment/monitoring-setup";
import { passes, type Origin } from "../deployment/log-router";
import { FIELDS } from "../log/fields";
import { REASON_CODES } from "../log/vocabulary";
import { originatesIn, undocumentedFields } from "../query/access-queries";
import { and, atomsOf, compare, type Query } from "../query/tree";
import { nearest } from "../util/words";
import { finding, type Finding } from "./finding";

/** What is wrong with the Logging filters of sinks, metrics and log-match alerts. */
export function* filterFindings(monitoring: Monitoring): Iterable<Finding> {
  const { sinks, metrics, alerts, routing } = monitoring;
  const isAccess = (resource: Sink | Metric | Alert): boolean => monitoring.subjectOf(resource) === "access";
  for (const sink of sinks.filter(isAccess)) {
    for (const exclusion of sink.exclusions) yield* syntaxFindings(sink, exclusion, "An exclusion");
    yield* checkFilter(sink, sink.filter, passes(sink), [sink]);
  }
  for (const metric of metrics.filter(isAccess))
    yield* checkFilter(metric, metric.filter, metric.filter.query, routing.metric(metric).origins);
  for (const alert of alerts.filter(isAccess)) {
    if (alert.condition.kind === "logMatch")
      yield* checkFilter(alert, alert.condition.filter, alert.condition.filter.query, []);
  }
}

function* syntaxFindings(
  owner: Declared,
  { problem, misreadOperators }: Filter,
  subject: string,
): Iterable<Finding> {
  if (problem?.kind === "invalid")
    yield finding("invalid-filter", owner, `Google rejects it: ${problem.message}.`);
  else if (problem) yield finding("cannot-evaluate", owner, `It cannot be checked: ${problem.message}.`);
  const [word] = misreadOperators;
  if (word)
    yield finding(
      "lower-case-operator",
      owner,
      `${subject} has "${word}", which Google reads as text to search for.`,
    );
}

function* checkFilter(
  owner: Declared,
  filter: Filter,
  query: Query,
  origins: readonly Origin[],
): Iterable<Finding> {
  yield* syntaxFindings(owner, filter, "The filter");
  if (filter.problem) return;
  const matches = canMatchAccess(query);
  if (matches === false) {
    yield finding(
      "filter-never-matches",
      owner,
      `The filter matches no Access Transparency entry: ${whyNever(filter)}.`,
    );
    return;
  }
  if (matches === undefined)
    yield finding(
      "cannot-evaluate",
      owner,
      "No entry that the filter matches could be found, nor a proof that there is none.",
    );
  for (const { field } of undocumentedFields(filter.query))
    yield finding("undocumented-field", owner, `The filter tests ${field}, which Google does not document.`);

  yield* unlikelyValues(owner, filter.query);

  const seesOrganization = origins.some(({ parent }) => parent.startsWith("organizations/"));
  if (
    seesOrganization &&
    !namesProjects(filter.query) &&
    canMatchAccess(and(query, originatesIn("organizations"))) === false
  ) {
    yield finding(
      "drops-organization-entries",
      owner,
      "The filter drops accesses that are logged at the organization itself.",
    );
  }
}

/** What no documented entry has, though Google does not rule it out. */
function* unlikelyValues(owner: Declared, query: Query): Iterable<Finding> {
  for (const atom of atomsOf(query)) {
    if (atom.kind !== "compare" || !atom.op.endsWith("=") || atom.path.join(".") !== FIELDS.reason) continue;
    const meant = nearest(atom.value ?? "", REASON_CODES);
    if (meant && meant !== atom.value?.toUpperCase())
      yield finding(
        "unlikely-value",
        owner,
        `The filter has the reason ${atom.value}. Did you mean ${meant}?`,
      );
  }
  const testsSeverity = atomsOf(query).some((atom) => "path" in atom && atom.path[0] === "severity");
  if (testsSeverity && canMatchAccess(and(query, compare("severity", "=", "NOTICE"))) === false) {
    yield finding(
      "unlikely-value",
      owner,
      "The filter excludes the severity NOTICE, which the documented entries have.",
    );
  }
}

/** A filter for particular projects leaves the organization out on purpose. */
function namesProjects(query: Query): boolean {
  return atomsOf(query, false).some((atom) =>
    /projects\/[a-z]|"project_id"\],"op":"="/.test(JSON.stringify(atom)),
  );
}

function whyNever({ query }: Filter): string {
  const atoms = atomsOf(query, false);
  const typo = undocumentedFields(query).find(({ meant }) => meant);
  if (canMatchAccess(query)) return "the sink's exclusions take them all";
  if (atoms.some((atom) => "path" in atom && atom.path[0] === "protoPayload"))
    return "these entries have jsonPayload, not protoPayload";
  if (atoms.some((atom) => atom.kind === "logId" && /%2F/i.test(atom.id)))
    return 'log_id() takes the id with "/", not with "%2F"';
  if (typo) return `they have no field ${typo.field}, but have ${typo.meant}`;
  const hopeless = atoms.find((atom) => canMatchAccess(atom) === false);
  const field = hopeless && ("path" in hopeless ? hopeless.path.join(".") : "logName");
  if (field === "logName")
    return "it names another log; theirs is PARENT/logs/cloudaudit.googleapis.com%2Faccess_transparency";
  if (field === "resource.type") return "their resource type is project, folder or organization";
  return field ? `none has such a ${field}` : "its conditions contradict each other";
}
