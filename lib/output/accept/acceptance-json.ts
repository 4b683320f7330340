import type { Acceptance } from "../../accept/acceptance";
import type { Entry } from "../../accept/entry";
import { formatTime } from "../../util/time";

interface EntryJson extends Omit<Entry, "until"> {
  readonly until?: string;
}

/** The keys that the JSON of every command with `--accept` has. */
export interface AcceptanceJson {
  readonly expired: readonly EntryJson[];
  readonly unused: readonly EntryJson[];
}

export function acceptanceJson({ expired, unused }: Acceptance): AcceptanceJson {
  return { expired: expired.map(entryJson), unused: unused.map(entryJson) };
}

function entryJson({ id, resource, stack, reason, until, line }: Entry): EntryJson {
  return { id, resource, stack, reason, until: until === undefined ? undefined : formatTime(until), line };
}
