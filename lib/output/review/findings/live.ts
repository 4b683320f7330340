import { describePlace } from "../../words/places";
import type { Wordings } from "./wording";

/** The findings that only `verify` makes. */
export const LIVE_WORDINGS = {
  "project-unwatched": {
    message: ({ project }) => `No alert hears of accesses in ${describePlace(project)}.`,
    fix: "Watch it or a folder above it, add it to a rollout, or list it in excludeProjects.",
  },
  "project-undecided": {
    message: ({ project }) => `It cannot be told whether an alert hears of ${describePlace(project)}.`,
    fix: "Add the folders above it to the inventory.",
  },
  "nothing-checked": {
    message: () => "The inventory holds no project and nothing that the deployment declares.",
    fix: "Collect an inventory with the commands that verify --script prints.",
  },
  "policy-snoozed": {
    message: ({ snooze, from, to, filter }) =>
      `The snooze ${snooze} silences the policy from ${from} to ${to}${filter ? `, where ${filter}` : ""}.`,
    fix: "End the snooze. Accesses in that time open no incident, so read their entries.",
  },
  "policy-invalid": {
    message: ({ reason }) => `Google marks the policy as invalid, so it never fires. ${reason}`.trim(),
    fix: "Restore what the policy refers to, and deploy again.",
  },
  "channel-unverified": {
    message: () => "The channel is not verified, so Google sends nothing to it.",
    fix: "Verify the channel in the console, and run a drill.",
  },
  "bucket-deleted": {
    message: () => "The bucket is pending deletion, and its entries go with it within seven days.",
    fix: "Restore it with gcloud logging buckets undelete.",
  },
  "sink-intercepted": {
    message: ({ interceptor, isCertain }) =>
      `The intercepting sink ${interceptor} ${isCertain ? "takes" : "may take"} accesses before they get here.`,
    fix: "Exclude the Access Transparency logs from that sink, or watch from its level or above.",
  },
} satisfies Partial<Wordings>;
