import type { Grant, Sink } from "../deployment/model";
import type { Monitoring } from "../deployment/monitoring";
import { isUnknown } from "../deployment/unknown";
import { DESTINATIONS } from "../google/destinations";
import { groupBy } from "../util/collections";
import { isParent, projectOfUri } from "./holdings";

const BROADER_ROLES =
  /^roles\/(owner|editor|\w+\.admin|pubsub\.editor|bigquery\.dataOwner|storage\.(objectAdmin|objectUser|legacyBucket(Writer|Owner)))$/;

/** Tells whether a sink's writer may write to its destination. */
export class Writers {
  /** Grants to the writer of a parent's sinks, who is one account for them all; under `""` those to a member that could be any. */
  private readonly byParent: Map<string | undefined, Grant[]>;
  private readonly owners: Map<string, string>;

  constructor({ deployment }: Monitoring) {
    const parents = new Map(
      deployment.sinks.flatMap(({ stack, address, writer, parent }) => [
        [`${stack} ${address}`, parent],
        [writer.replace("serviceAccount:", ""), parent],
      ]),
    );
    parents.delete("");
    const anyKnown = deployment.sinks.some(({ writer }) => writer !== "" && !isUnknown(writer));
    this.byParent = groupBy(deployment.grants, ({ stack, member }) => {
      const address =
        /((?:module\.[^\s.]+\.)*google_logging_\w+_sink\.[\w-]+(?:\[[^\]]+\])?)\.writer_identity/.exec(
          member,
        )?.[1];
      const parent = address
        ? (parents.get(`${stack} ${address}`) ?? parents.get(`${stack} ${address.replace("[0]", "")}`))
        : parents.get(member.replace(/^\w+:/, ""));
      const couldWrite = isUnknown(member)
        ? !member.includes("@gcp-sa-")
        : !anyKnown && /@(gcp-sa-logging\.iam|system)\.gserviceaccount/.test(member);
      return (
        parent ?? (couldWrite || (isUnknown(member) && member.includes("@gcp-sa-logging")) ? "" : undefined)
      );
    });
    this.owners = new Map(deployment.stores.map(({ uri, project }) => [uri, `projects/${project}`]));
  }

  isGranted({ kind, destination, parent }: Sink): boolean {
    const project = kind === "storageBucket" ? this.owners.get(destination) : projectOfUri(destination);
    // A project's sink into its own log bucket has no writer.
    if (!kind || (kind === "logBucket" && parent === project)) return true;
    const service = DESTINATIONS[kind].writerRole.split(".")[0] ?? "";
    const suffices = ({ role, target, condition }: Grant): boolean => {
      const hasRole =
        role === DESTINATIONS[kind].writerRole ||
        isUnknown(role) ||
        (BROADER_ROLES.test(role) && (!role.includes(".") || role.startsWith(service)));
      const isAbove =
        isParent(target) && (project === undefined || target === project || !target.startsWith("projects/"));
      const isVague =
        isUnknown(target + destination) &&
        target.split("/")[0] === (isParent(target) ? "projects" : destination.split("/")[0]);
      const bucket = /buckets\/([\w.-]+)["']/.exec(condition)?.[1];
      return (
        hasRole &&
        (target === destination || isAbove || isVague) &&
        (bucket === undefined || destination.endsWith(`/${bucket}`))
      );
    };
    return [parent, ""].some((writer) => this.byParent.get(writer)?.some(suffices));
  }
}
