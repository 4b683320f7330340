import type { Grant } from "../../deployment/model";
import { groupBy } from "../../util/collections";
import { expiryOf, placeName } from "../holdings";
import { describeTerm } from "../summary";
import { pairUp, trend, type Located, type Observation } from "./change";
import { keepsAddress, locate, type Side } from "./record-changes";

/** Who can newly read, and who no longer can. */
export function readerChanges(before: Side, after: Side): Located[] {
  const { pairs, lost, gained } = pairUp(before.holdings.readers, after.holdings.readers, [
    ({ member, role, target, condition }) => `${member} ${role} ${target} ${condition}`,
    ({ member, role, target }) => `${member} ${role} ${target}`,
  ]);
  const roleOf = ({ member, role }: Grant): string => `${member} ${role}`;
  const [oldRoles, freshRoles] = [before, after].map(({ holdings }) => groupBy(holdings.readers, roleOf));
  const oldGrants = new Set(
    before.monitoring.deployment.grants.map((grant) => `${roleOf(grant)} ${grant.target} ${grant.condition}`),
  );
  // A reader who follows the entries to a new or renamed place is no new reader.
  const follows = (grant: Grant): boolean =>
    oldGrants.has(`${roleOf(grant)} ${grant.target} ${grant.condition}`) ||
    (!before.holdings.places.has(grant.target) &&
      (oldRoles?.get(roleOf(grant))?.some(({ condition }) => condition === grant.condition) ?? false));
  const what = (grant: Grant): string => `${grant.role} on ${placeName(grant.target)}`;
  const at = (grant: Grant, observations: Observation[]): Located[] =>
    locate({ ...grant, parent: grant.target.replace(/^.*?projects\//, "projects/") }, observations);

  return [
    ...gained
      .filter((grant) => !follows(grant))
      .flatMap((grant) =>
        at(grant, [
          {
            effect: "weakens",
            message: `${grant.member} can now read, with ${what(grant)}${describeTerm(grant)}.`,
          },
        ]),
      ),
    ...lost
      .filter((grant) => after.holdings.places.has(grant.target) || !freshRoles?.has(roleOf(grant)))
      .flatMap((grant) =>
        at(grant, [{ effect: "strengthens", message: `${grant.member} no longer has ${what(grant)}.` }]),
      ),
    ...pairs
      .filter(([old, fresh]) => old.condition !== fresh.condition)
      .flatMap(([old, fresh]) => {
        const [was, is] = [expiryOf(old), expiryOf(fresh)];
        const message = `${fresh.member} has ${what(fresh)}${describeTerm(fresh) || " for good"} instead of${describeTerm(old) || " for good"}.`;
        if (was !== undefined && is !== undefined) return at(fresh, trend(was, is, "less", message));
        return at(fresh, [
          { effect: is === Infinity ? "weakens" : was === Infinity ? "strengthens" : "undecided", message },
        ]);
      }),
  ];
}

/** Metrics that Terraform would replace. What they count is compared through their alerts. */
export function metricChanges({ monitoring: before }: Side, { monitoring: after }: Side): Located[] {
  const { pairs, lost } = pairUp(before.metrics, after.deployment.metrics, [
    ({ project, name }) => `${project} ${name}`,
    ({ stack, address }) => `${stack} ${address}`,
  ]);
  return [
    ...lost.flatMap((metric) =>
      locate(metric, [
        {
          effect: "neutral",
          message: `This deletes the metric ${metric.name} with its history. A metric that replaces it starts empty.`,
        },
      ]),
    ),
    ...pairs.flatMap(([old, fresh]) => {
      const replaces = `This replaces the metric ${old.name}`;
      if (old.name !== fresh.name || old.project !== fresh.project) {
        return locate(fresh, [
          {
            effect: "neutral",
            message: `${replaces} with ${fresh.name}, which starts empty.${old.name === fresh.name ? "" : " The provider leaves the old one behind."}`,
          },
        ]);
      }
      if (old.descriptor !== fresh.descriptor) {
        return locate(fresh, [
          {
            effect: "weakens",
            message: `${replaces}, as its labels change. Its history is lost, and the apply fails while a policy uses it.`,
          },
        ]);
      }
      return keepsAddress(old, fresh)
        ? []
        : locate(fresh, [
            { effect: "neutral", message: `${replaces}, as its address changes. Add a moved block.` },
          ]);
    }),
  ];
}

/** Access Approval and dashboards. */
export function extraChanges(
  { monitoring: { deployment: before } }: Side,
  { monitoring: { deployment: after } }: Side,
): Located[] {
  const enrolments = pairUp(before.enrolments, after.enrolments, [({ parent }) => parent]);
  const dashboards = pairUp(before.dashboards, after.dashboards, [({ stack }) => stack, () => ""]);
  return [
    ...enrolments.lost.flatMap((settings) =>
      locate(settings, [
        { effect: "weakens", message: `This un-enrols ${placeName(settings.parent)} from Access Approval.` },
      ]),
    ),
    ...enrolments.gained.flatMap((settings) =>
      locate(settings, [
        { effect: "strengthens", message: `This enrols ${placeName(settings.parent)} in Access Approval.` },
      ]),
    ),
    ...dashboards.lost.flatMap((dashboard) =>
      locate(dashboard, [{ effect: "neutral", message: "The dashboard is removed." }]),
    ),
    ...dashboards.gained.flatMap((dashboard) =>
      locate(dashboard, [{ effect: "neutral", message: "A dashboard is added." }]),
    ),
  ];
}
