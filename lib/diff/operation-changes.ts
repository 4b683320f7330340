import type { Declared, Grant } from "../deployment/model";
import { acceptsDrills } from "../deployment/monitoring-setup";
import { isServiceAgent, placeName } from "../deployment/log-storage";
import { locate, pairUp, type Effect, type Located, type Side } from "./change";

/** What happens to Access Approval, drill runners and dashboards. */
export function operationChanges(before: Side, after: Side): Located[] {
  const [old, fresh] = [before.monitoring.deployment, after.monitoring.deployment];
  const enrolments = pairUp(old.enrolments, fresh.enrolments, [({ parent }) => parent]);
  const dashboards = pairUp(old.dashboards, fresh.dashboards, [({ stack }) => stack, () => ""]);
  const grantKey = ({ member, target }: Grant): string => `${member} ${target}`;
  const approvers = pairUp(before.holdings.approvers, after.holdings.approvers, [grantKey]);
  const runners = pairUp(runnersOf(before), runnersOf(after), [grantKey]);
  // The approvers of a new or ended enrolment are a part of that change.
  const kept = new Set(enrolments.pairs.map(([{ parent }]) => parent));
  const whileEnrolled = ({ target }: Grant): boolean => kept.has(target);
  const say = <Item extends Declared>(
    items: readonly Item[],
    effect: Effect,
    message: (item: Item) => string,
  ): Located[] => items.flatMap((item) => locate(item, [{ effect, message: message(item) }]));

  return [
    ...say(
      enrolments.lost,
      "weakens",
      ({ parent }) => `This un-enrols ${placeName(parent)} from Access Approval.`,
    ),
    ...say(
      enrolments.gained,
      "strengthens",
      ({ parent }) => `This enrols ${placeName(parent)} in Access Approval.`,
    ),
    ...enrolments.pairs.flatMap(([was, is]) => {
      const { lost, gained } = pairUp(was.emails, is.emails, [(email) => email.toLowerCase()]);
      return locate(is, [
        ...lost.map((email) => ({
          effect: "weakens" as const,
          message: `Google's requests no longer go to ${email}.`,
        })),
        ...gained.map((email) => ({
          effect: "neutral" as const,
          message: `Google's requests now go to ${email}.`,
        })),
      ]);
    }),
    ...say(
      approvers.gained.filter(whileEnrolled),
      "weakens",
      ({ member }) => `${member} can now approve Google's requests.`,
    ),
    ...say(
      approvers.lost.filter(whileEnrolled),
      "neutral",
      ({ member }) => `${member} can no longer approve Google's requests.`,
    ),
    ...say(
      runners.gained,
      "neutral",
      ({ member }) => `${member} can now run drills, and so raise a false alarm.`,
    ),
    ...say(runners.lost, "neutral", ({ member }) => `${member} can no longer run drills.`),
    ...say(dashboards.lost, "neutral", () => "The dashboard is removed."),
    ...say(dashboards.gained, "neutral", () => "A dashboard is added."),
  ];
}

function runnersOf({ monitoring, holdings }: Side): Grant[] {
  if (!monitoring.alerts.some((alert) => acceptsDrills(monitoring.routing.alert(alert).query))) return [];
  return holdings.grants.filter(
    ({ role, member }) => role === "roles/logging.logWriter" && !isServiceAgent(member),
  );
}
