import type { Notification } from "../alerts/notification";

export function changeNotification(entriesUrl: string): Notification {
  return {
    subject: "Access Transparency monitoring may have been changed",
    content: [
      "## What happened",
      "Someone other than a named deployer changed logging, alerting or Access Approval settings that this monitoring depends on.",
      "## What to do next",
      `1. [Open the audit entries](${entriesUrl}) and find out who made the change and why.\n2. Run cdktf diff to see what has drifted, and cdktf deploy to restore it. End any snooze in the console.\n3. Read the entries of the gap in each source's _Required bucket.`,
    ].join("\n\n"),
    entriesUrl,
  };
}

export function sinkErrorNotification(entriesUrl: string): Notification {
  return {
    subject: "An Access Transparency sink cannot export",
    content: [
      "## What happened",
      "A sink cannot write to its destination. Entries that arrive meanwhile are not sent later.",
      "## What to do next",
      `1. [Open the errors](${entriesUrl}) and read the error code.\n2. Run cdktf deploy to restore the destination and its grants.\n3. Copy the entries of the gap from each source's _Required bucket.`,
    ].join("\n\n"),
    entriesUrl,
  };
}
