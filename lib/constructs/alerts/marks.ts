import { MANAGED_LABEL, TEAM_LABEL } from "../../google/generated-names";

/** The user labels by which the commands know a policy or channel as this library's, and as a team's. */
export function marksOf(team: string | undefined): Record<string, string> {
  const marks: Record<string, string> = { [MANAGED_LABEL.key]: MANAGED_LABEL.value };
  if (team !== undefined) marks[TEAM_LABEL] = team;
  return marks;
}
