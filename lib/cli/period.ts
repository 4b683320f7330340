import { InvalidArgumentError, Option } from "commander";
import { InputError } from "../util/input-error";
import type { Period } from "../util/period";
import { parseTime } from "../util/time";

function timeOption(flag: string, description: string): Option {
  return new Option(`${flag} <time>`, `${description}, in UTC unless it has a zone`).argParser((text) => {
    const time = parseTime(text);
    if (Number.isNaN(time))
      throw new InvalidArgumentError("Give a date or a time, such as 2026-07-01 or 2026-07-01T09:00+02:00.");
    return time;
  });
}

export function sinceOption(): Option {
  return timeOption("--since", "leave out entries before this date or time");
}

export function untilOption(): Option {
  return timeOption("--until", "leave out entries from this date or time on");
}

export function periodOf({ since, until }: Period): Period {
  if (since !== undefined && until !== undefined && since >= until)
    throw new InputError("--until must be later than --since, because the period does not include its end.");
  return { since, until };
}
