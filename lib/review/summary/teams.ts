import { metricOf } from "../../deployment/alert-parts";
import { Filter } from "../../deployment/filter";
import type { Alert } from "../../deployment/model";
import type { MonitoringSetup } from "../../deployment/monitoring-setup";
import { projectsInTerm, projectsInTest, type ProjectList } from "../../deployment/project-list";
import type { Team, TeamScope } from "../../deployment/teams";
import { teamKey } from "../../google/generated-names";
import { print } from "../../query/print";
import { and, conjunctsOf } from "../../query/tree";
import { sameStructure } from "../../util/structure";
import { summarizeAlert, summarizeChannels, type AlertSummary, type ChannelSummary } from "./alerts";
import { sortStructures } from "./sort-structures";

/** A team, by how it differs from its monitor. Its alerts and channels have their keys as names. */
export interface TeamSummary {
  readonly name: string;
  readonly scope: TeamScope;
  readonly channels: readonly ChannelSummary[];
  /** The keys of the monitor's alerts that the team has too, and sends to all of its channels. */
  readonly shared: readonly string[];
  /** The alerts that it has instead or besides, without the condition that confines them to its projects. */
  readonly own: readonly AlertSummary[];
  /** The keys of the monitor's alerts that it lacks. */
  readonly lacking: readonly string[];
}

/** @param monitorAlerts the alerts of the teams' stack that are no team's */
export function summarizeTeams(
  setup: MonitoringSetup,
  teams: readonly Team[],
  monitorAlerts: readonly Alert[],
): TeamSummary[] {
  const inherited = monitorAlerts.filter((alert) => alert.managed && setup.subjectOf(alert) === "access");
  const summaries = teams.map((team) => {
    const ofMonitor = inherited.filter(({ project }) => project === team.project);
    return summarizeTeam(
      setup,
      team,
      ofMonitor.map((alert) => summarizeAlert(setup, alert)),
    );
  });
  return sortStructures(summaries);
}

function summarizeTeam(setup: MonitoringSetup, team: Team, ofMonitor: readonly AlertSummary[]): TeamSummary {
  const channels = summarizeChannels(team.alerts).map(({ name, target }) => ({
    name: keyIn(team, name),
    target,
  }));
  const alerts = sortStructures(team.alerts.map((alert) => summarizeTeamAlert(setup, team, alert)));
  const isShared = (alert: AlertSummary): boolean =>
    channels.every(({ name }) => alert.channels.includes(name)) &&
    ofMonitor.some((other) => sameStructure({ ...other, channels: [] }, { ...alert, channels: [] }));
  const keys = new Set(alerts.map(({ name }) => name));
  return {
    name: team.name,
    scope: team.scope,
    channels,
    shared: alerts.filter(isShared).map(({ name }) => name),
    own: alerts.filter((alert) => !isShared(alert)),
    lacking: ofMonitor
      .map(({ name }) => name)
      .filter((key) => !keys.has(key))
      .sort(),
  };
}

function summarizeTeamAlert(setup: MonitoringSetup, team: Team, alert: Alert): AlertSummary {
  const { scope } = team;
  const summary = summarizeAlert(setup, alert);
  return {
    ...summary,
    name: keyIn(team, summary.name),
    trigger:
      scope.kind === "projects" ? withoutProjects(summary.trigger, alert, scope.projects) : summary.trigger,
    channels: summary.channels.map((name) => keyIn(team, name)),
  };
}

/** A trigger without the team's list of projects, which is either a label test or a term of the metric's filter. */
function withoutProjects(
  trigger: AlertSummary["trigger"],
  alert: Alert,
  projects: ProjectList,
): AlertSummary["trigger"] {
  const metric = metricOf(alert);
  if (trigger.kind !== "count" || !metric) return trigger;
  const labelTests = trigger.labelTests.filter(
    (test) => test.negated || !sameStructure(projectsInTest(test, metric), projects),
  );
  if (labelTests.length < trigger.labelTests.length || trigger.filter.problem)
    return { ...trigger, labelTests };
  const terms = conjunctsOf(trigger.filter.query).filter(
    (term) => !sameStructure(projectsInTerm(term), projects),
  );
  return { ...trigger, filter: Filter.of(print(and(...terms))).conditions };
}

/** `burst` for `payments/burst`. A channel that is managed elsewhere keeps its full name. */
function keyIn<Name>({ name: team }: Team, name: string | Name): string | Name {
  const prefix = teamKey(team, "");
  return typeof name === "string" && name.startsWith(prefix) ? name.slice(prefix.length) : name;
}
