import type { Grant } from "../deployment/model";
import { groupBy } from "../util/collections";
import { expiryOf, placeName } from "../deployment/log-storage";
import { describeTerm } from "../review/summary";
import { locate, pairUp, trend, type Located, type Observation, type Side } from "./change";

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
  const stillRead = new Set(after.holdings.readers.map(({ target }) => target));
  const loss = (grant: Grant): Observation =>
    grant.target.includes("/subscriptions/") &&
    after.holdings.places.has(grant.target) &&
    !stillRead.has(grant.target)
      ? {
          effect: "weakens",
          message: `Nobody is left to read ${placeName(grant.target)}, which ${grant.member} did.`,
        }
      : { effect: "strengthens", message: `${grant.member} no longer has ${what(grant)}.` };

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
      .flatMap((grant) => at(grant, [loss(grant)])),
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
