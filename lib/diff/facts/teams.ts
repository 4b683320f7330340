import type { Channel } from "../../deployment/model";
import type { ResourceName } from "../../google/resource-name";
import type { About, TeamSubject } from "./shapes";

/** Teams that come, go or change their name. */
export type TeamFact =
  | About<
      "team-added" | "team-removed",
      TeamSubject,
      { alerts: number; channels: readonly Channel["name"][] }
    >
  | About<"team-renamed", TeamSubject, { after: string }>
  /** A bucket that was a record of the entries now passes for one that only counts them. */
  | About<"record-given-up", ResourceName, { team: string }>;
