import { groupBy, isObject } from "../util/collections";
import { parseTime } from "../util/time";
import type { Checker } from "./checker";
import { member, type Member } from "./identifiers";
import { byForm, choice, listOfAny, literalText, object, where } from "./schemas";
import { hasToken } from "./tokens";

/** Someone who may read the entries. */
export interface Viewer {
  readonly member: Member;
  /**
   * When the grant ends: an RFC 3339 time, or a date, which means the start of that day in UTC.
   *
   * @default never
   */
  readonly until?: string;
  /**
   * `project` is Private Logs Viewer on the monitoring project, with access to the bucket's view if
   * there is a bucket. `view` is the view alone. `sources` adds Private Logs Viewer on everything watched.
   *
   * @default "project"
   */
  readonly reach?: "view" | "project" | "sources";
}

const until = where(literalText, (value) => {
  const zoned = /^[\d-]+$|(Z|[+-]\d\d:\d\d)$/i.test(value);
  return (
    (!zoned || Number.isNaN(parseTime(value))) &&
    'it must be a date or a time with its zone, such as "2030-01-31" or "2030-01-31T18:00:00Z".'
  );
});

const viewer = object({
  member,
  until: until.optional(),
  reach: choice(["view", "project", "sources"]).optional(),
});
const bareMember = member.transform((value): Viewer => ({ member: value }));
export const viewerList = listOfAny(byForm<Viewer>((value) => (isObject(value) ? viewer : bareMember)));

export function checkViewers(check: Checker, viewers: readonly Viewer[], hasBucket: boolean): void {
  viewers.forEach(({ until, reach }, index) => {
    if (reach === "view" && !hasBucket)
      check
        .at(index, "reach")
        .refuse(reach, "only the central topology has a view. Remove reach, or set watch.");
    if (until !== undefined && parseTime(until) <= Date.now())
      check.at(index, "until").warn("has passed, so the grant gives nothing. Remove the viewer.");
  });
  for (const [first, ...repeats] of groupBy(viewers, ({ member }) =>
    hasToken(member) ? member : member.toLowerCase(),
  ).values()) {
    if (repeats.length > 0) check.fault(`lists ${first.member} more than once. Keep one.`);
  }
}
