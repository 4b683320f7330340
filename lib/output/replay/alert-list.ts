import { groupLikeAlerts, type AlertGroup } from "../../replay/like-alerts";
import type { IncidentSpan, ReplayOutcome } from "../../replay/outcome";

/** The most exceptions to list that matched nothing. Where every stack has rules of its own, the rest are counted. */
const MOST_IDLE_EXCEPTIONS = 20;

/** The alerts as the terminal and the page list them. */
export interface AlertList {
  readonly groups: readonly AlertGroup[];
  /** The number of alerts that are left out. Each of them works, and matched nothing. */
  readonly omitted: number;
  /** Whether an alert needs its stack to be told from others. */
  readonly hasSeveralStacks: boolean;
}

export function listAlerts({ alerts }: ReplayOutcome): AlertList {
  const groups = groupLikeAlerts(alerts);
  const omitted = new Set(groups.filter(isIdleException).slice(MOST_IDLE_EXCEPTIONS));
  return {
    groups: groups.filter((group) => !omitted.has(group)),
    omitted: [...omitted].reduce((sum, { members }) => sum + members.length, 0),
    hasSeveralStacks: alerts.some(({ stack }) => stack !== alerts[0]?.stack),
  };
}

function isIdleException({ isUsual, matched, definition }: AlertGroup): boolean {
  return !isUsual && matched === 0 && !definition.doubt && !definition.obstacle;
}

/** The earliest incidents of a group, whichever stacks they are in. */
export function firstIncidents(
  { members }: AlertGroup,
  most: number,
): { stack: string; incident: IncidentSpan }[] {
  return members
    .flatMap(({ stack, incidents }) => incidents.slice(0, most).map((incident) => ({ stack, incident })))
    .sort((a, b) => a.incident.openedAt - b.incident.openedAt)
    .slice(0, most);
}
