import { LIMITS } from "../../google/limits";
import { groupBy } from "../../util/collections";
import { formatNumber } from "../../util/words";
import type { Checker } from "../parsing/checker";
import { countPrincipals } from "../quotas";
import { countsOf, type ResolvedPolicy } from "../resolve-policy";
import { destinationProject, type ResolvedDestination } from "../sink";
import type { Source, Watched } from "../watch";
import type { ResolvedTeam } from "./resolve-teams";
import { sourcesBeyond } from "./team";

/** `_Required` and `_Default`. */
const BUILT_IN_BUCKETS = 2;
/** The dashboard's four charts and its panel of entries. */
const FIXED_WIDGETS = 5;

interface Monitor extends ResolvedPolicy {
  readonly project: string;
  readonly watched: Watched;
  readonly bucket?: ResolvedDestination;
  readonly teams: ReadonlyMap<string, ResolvedTeam>;
}

/** Refuses teams that take the monitoring project past one of Google's limits. */
export function checkTeamQuotas(check: Checker, monitor: Monitor): void {
  const teams = [...monitor.teams.values()];
  if (teams.length === 0) return;
  const own = countsOf(monitor, true);
  const total = (count: (team: ResolvedTeam) => number): number =>
    teams.reduce((sum, team) => sum + count(team), 0);
  const limit = (what: string, count: number, most: number, fix: string): void => {
    if (count <= most) return;
    check.fault(
      `brings the project to ${formatNumber(count)} ${what}, but it can have ${formatNumber(most)}. ${fix}`,
    );
  };

  const policies = own.rules + own.tamperPolicies + total(({ alerts }) => alerts.size);
  if (monitor.dashboard) checkDashboard(check, policies);
  limit(
    "alerting policies",
    policies,
    LIMITS.policiesPerProject,
    "Remove the alerts that a team does not need, with null.",
  );
  limit(
    "notification channels",
    own.channels + total(({ channels }) => channels.size),
    LIMITS.channelsPerProject,
    "Use groups.",
  );
  limit(
    "log-based metrics",
    own.metrics + total(countMetrics),
    LIMITS.metricsPerProject,
    "A team by projects shares the monitor's metrics, unless it changes a when.",
  );
  const destinations = destinationsInProject(monitor);
  const buckets = new Set(destinations.filter(({ kind, existing }) => kind === "logBucket" && !existing));
  limit(
    "log buckets",
    BUILT_IN_BUCKETS + buckets.size + total(({ scope }) => Number(scope.kind === "folders")),
    LIMITS.bucketsPerProject,
    "A team by projects needs no bucket.",
  );

  const teamSinks = teams.flatMap((team) => sinkSourcesOf(team, monitor));
  const viewers = monitor.viewers.list.filter(({ reach }) => reach !== "view").length;
  limit(
    "principals in its IAM policy",
    viewers + countPrincipals(monitor.project, monitor.watched.sources, destinations) + 2 * teamSinks.length,
    LIMITS.principalsPerIamPolicy,
    "Give the teams fewer folders, or projects instead.",
  );
  checkSinksPerFolder(check, teamSinks, monitor.watched, destinations.length);
}

function checkDashboard(check: Checker, policies: number): void {
  const most = (LIMITS.widgetsPerDashboard - FIXED_WIDGETS) * LIMITS.policiesPerIncidentWidget;
  if (policies <= most) return;
  check.fault(
    `brings the dashboard to ${formatNumber(policies)} policies, but it can list ${formatNumber(most)}. Remove some alerts, or the dashboard.`,
  );
}

function countMetrics({ alerts, metric }: ResolvedTeam): number {
  return [...alerts.values()].filter((alert) => alert.metric.of === "alert").length + (metric ? 1 : 0);
}

/** One for each sink that every watched source has into the monitoring project. */
function destinationsInProject({ project, bucket, sinks, tamperAlerts }: Monitor): ResolvedDestination[] {
  const destinations = [...sinks.values()].map(({ destination }) => destination);
  if (bucket) destinations.push(bucket);
  if (bucket && tamperAlerts) destinations.push(bucket);
  return destinations.filter((destination) => (destinationProject(destination) ?? project) === project);
}

/** The source of each of a team's sinks. */
function sinkSourcesOf({ scope }: ResolvedTeam, { watched, tamperAlerts }: Monitor): readonly Source[] {
  if (scope.kind !== "folders") return [];
  const { sources } = scope.watched;
  return tamperAlerts ? [...sources, ...sourcesBeyond(scope.watched, watched)] : sources;
}

/** All sinks of a folder share one writer, whose bindings run out long before the folder's 200 sinks do. */
function checkSinksPerFolder(
  check: Checker,
  teamSinks: readonly Source[],
  watched: Watched,
  sinksPerSource: number,
): void {
  for (const [folder, same] of groupBy(teamSinks, ({ fullName }) => fullName)) {
    const isWatched = watched.sources.some(({ fullName }) => fullName === folder);
    const count = same.length + (isWatched ? sinksPerSource : 0);
    if (count <= LIMITS.bindingsPerRoleAndPrincipal) continue;
    check.fault(
      `brings ${folder} to ${count} sinks, but IAM can give their shared writer one role only ${LIMITS.bindingsPerRoleAndPrincipal} times. Merge the teams of that folder.`,
    );
  }
}
