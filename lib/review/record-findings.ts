import type { Monitoring } from "../deployment/monitoring-setup";
import { isUnknown, shown } from "../deployment/unknown";
import { DESTINATIONS } from "../google/destinations";
import { GOOGLE_RETENTION_DAYS } from "../google/monitoring";
import { countOf } from "../util/words";
import { finding, type Finding } from "./finding";
import { isParent, placeName, type Holdings } from "../deployment/log-storage";
import { Writers } from "../deployment/writers";

/** What puts the record at risk: sinks, their destinations and IAM. */
export function* recordFindings(
  monitoring: Monitoring,
  { stores, grants, readers }: Holdings,
): Iterable<Finding> {
  const writers = new Writers(monitoring);
  for (const sink of monitoring.sinks) {
    if (sink.disabled) yield finding("sink-disabled", sink, "The sink is disabled, so it delivers nothing.");
    if (sink.unknown) yield finding("cannot-evaluate", sink, `The sink cannot be checked: ${sink.unknown}.`);
    else if (
      monitoring.subjectOf(sink) === "access" &&
      !sink.parent.startsWith("projects/") &&
      !sink.includeChildren
    ) {
      yield finding(
        "sink-without-children",
        sink,
        `The sink exports only what is logged at ${sink.parent} itself, and nothing from the projects below.`,
      );
    }
    if (!sink.kind && !isUnknown(sink.destination)) {
      yield finding(
        "invalid-resource",
        sink,
        `The destination "${sink.destination}" must start with its service, such as pubsub.googleapis.com/.`,
      );
    }
    if (sink.kind && !writers.isGranted(sink)) {
      yield finding(
        "missing-writer-grant",
        sink,
        `Nothing gives the sink's writer ${DESTINATIONS[sink.kind].writerRole} on ${placeName(sink.destination)}, so its entries are lost.`,
      );
    }
  }
  for (const store of stores.filter(
    ({ kind, keptDays, unknown }) => kind !== "subscription" && keptDays < GOOGLE_RETENTION_DAYS && !unknown,
  )) {
    yield finding(
      "short-retention",
      store,
      `Entries in ${placeName(store.uri)} are deleted after ${countOf(store.keptDays, "day")}, sooner than Google's own copy.`,
    );
  }
  const reading = new Set(readers);
  for (const grant of grants) {
    const concernsLogs =
      !isParent(grant.target) ||
      grant.role.startsWith("roles/logging.") ||
      isUnknown(grant.role) ||
      /writer_identity|@gcp-sa-logging/.test(grant.member);
    if (grant.authoritative && concernsLogs) {
      yield finding(
        "authoritative-iam",
        grant,
        `It removes every grant on ${placeName(grant.target)} that it does not list, another sink's or reader's too.`,
      );
    }
    if (/^all(Authenticated)?Users$/.test(grant.member) && (concernsLogs || reading.has(grant))) {
      yield finding(
        "public-iam",
        grant,
        `It gives ${grant.member}, that is the public, ${shown(grant.role)} on ${placeName(grant.target)}.`,
      );
    }
  }
}
