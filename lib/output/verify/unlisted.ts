import { shortListOf } from "../../util/words";
import type { Unlisted } from "../../verify/unlisted";

const SUBJECTS: Readonly<Record<Unlisted["kind"], string>> = {
  snoozes: "Snoozes are not checked, since the inventory does not list those of",
  interceptors: "Intercepting sinks are not checked, since the inventory does not list all sinks above",
};

export function describeUnlisted({ kind, places }: Unlisted, most?: number): string {
  return `${SUBJECTS[kind]} ${shortListOf(places.map(String), most)}.`;
}
