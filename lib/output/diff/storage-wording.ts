import type { StorageFact } from "../../diff/facts/storage";
import { describeDays } from "../../util/words";
import { describeDoubt } from "../words/doubts";
import { describePlace } from "../words/places";
import { forgetCommand } from "./commands";
import type { Wording } from "./sentence";

function stepsToKeep(address: string): string[] {
  return [
    `To keep it and its entries, run before you deploy: ${forgetCommand(address)}`,
    "Do the same for the grant on its key, if it has one. A successor needs a name or a key in sinks of its own.",
    "To delete it, empty it first, or set deletionProtection: false for a log bucket. A locked one has to expire.",
  ];
}

export const STORAGE_WORDING: Wording<StorageFact> = {
  "copy-added": ({ subject }) => ({ text: `Entries now go to ${describePlace(subject)}.` }),
  "copy-outside": ({ subject, project }) => ({
    text: project
      ? `Entries go to ${describePlace(subject)}. That makes ${describePlace(project)}, which is outside this deployment, a new reader.`
      : `Entries go to ${describePlace(subject)}, which is not declared here. Whoever owns it is a new reader.`,
  }),
  "copy-removed": ({ subject }) => ({ text: `Entries no longer go to ${describePlace(subject)}.` }),
  "copy-renamed": ({ before, after }) => ({
    text: `Entries go to ${describePlace(after)} instead of ${describePlace(before)}.`,
  }),
  "writer-revoked": ({ subject }) => ({
    text: `A sink's writer has no grant on ${describePlace(subject)}, so its entries are lost.`,
  }),
  "store-replaced": ({ subject }) => ({
    text: `This replaces ${describePlace(subject)}. Messages that are not yet read are dropped.`,
  }),
  "store-destroyed": ({ subject, address }) => ({
    text: `This destroys ${describePlace(subject)}${subject.kind === "function" ? "" : " and the entries in it"}.`,
    steps: address === undefined ? undefined : stepsToKeep(address),
  }),
  "not-live": ({ subject }) => ({ text: `The code has ${describePlace(subject)}, which does not exist.` }),
  "store-unreadable": ({ subject, doubt }) => ({
    text: `The settings of ${describePlace(subject)} cannot be compared: ${describeDoubt(doubt)}.`,
  }),
  "kept-days": ({ subject, before, after }) => ({
    text: `Entries in ${describePlace(subject)} are kept for ${describeDays(after)} instead of ${describeDays(before)}.`,
  }),
  "retained-days": ({ subject, before, after }) => ({
    text: `Entries in ${describePlace(subject)} cannot be deleted for ${describeDays(after)} instead of ${describeDays(before)}.`,
  }),
  locked: ({ subject, after }) => ({
    text: after
      ? `This locks ${describePlace(subject)}, which cannot be undone.`
      : `This tries to unlock ${describePlace(subject)}.`,
  }),
  protected: ({ subject, after }) => ({
    text: `Terraform ${after ? "now refuses" : "no longer refuses"} to destroy ${describePlace(subject)}.`,
  }),
  "metric-deleted": ({ subject }) => ({
    text: `This deletes ${describePlace(subject)} with its history. A metric that replaces it starts empty.`,
  }),
  "metric-renamed": ({ subject, after }) => {
    const leftover = subject.id === after.id ? "" : " The provider leaves the old one behind.";
    return {
      text: `This replaces ${describePlace(subject)} with ${describePlace(after)}, which starts empty.${leftover}`,
    };
  },
  "metric-relabelled": ({ subject }) => ({
    text: `This replaces ${describePlace(subject)}, as its labels change. Its history is lost, and the apply fails while a policy uses it.`,
  }),
  "metric-readdressed": ({ subject }) => ({
    text: `This replaces ${describePlace(subject)}, as its address changes. Add a moved block.`,
  }),
};
