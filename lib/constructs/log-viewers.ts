import { LoggingLogViewIamMember } from "@cdktf/provider-google/lib/logging-log-view-iam-member";
import { Construct } from "constructs";
import type { Member } from "../policy/identifiers";
import { anything } from "../policy/schemas";
import { checkViewers, viewerList, type Viewer } from "../policy/viewer";
import { checkWatch, type Source, type Watch } from "../policy/watch";
import { formatTime, parseTime } from "../util/time";
import { bucketProp, type AccessLogBucket } from "./access-log-bucket";
import { following } from "./adoption";
import { renewedWith } from "./lifecycle";
import { grantOn, type Condition, type SourceGrant } from "./grants";
import { safeId } from "./names";
import { Resources } from "./resources";
import { projectShape, validate, type ProjectProps } from "./validate";

/** The props of `LogViewers`. */
export interface LogViewersProps extends ProjectProps {
  readonly viewers: readonly (Member | Viewer)[];
  /**
   * The bucket whose view the viewers may read.
   *
   * @default none
   */
  readonly bucket?: AccessLogBucket;
  /**
   * What `reach: "sources"` covers.
   *
   * @default the project itself
   */
  readonly watch?: Watch;
}

const shape = { ...projectShape, viewers: viewerList, bucket: bucketProp, watch: anything };

/** Additive grants that let people read the entries. */
export class LogViewers extends Construct {
  readonly grants: readonly (SourceGrant | LoggingLogViewIamMember)[];

  constructor(scope: Construct, id: string, props: LogViewersProps) {
    super(scope, id);
    const options = validate(this, shape, props, (check, fields) => {
      checkViewers(check.at("viewers"), fields.viewers ?? [], fields.bucket !== undefined);
      return checkWatch(check.at("watch"), fields.watch, fields.project);
    });
    const { bucket, derived: watched } = options;
    const resources = new Resources(this, options);
    const home: Source = { kind: "project", id: options.project, isHome: true };
    const others = watched.sources.filter(({ isHome }) => !isHome);
    const reaches = { view: [], project: [home], sources: [home, ...others] };

    this.grants = options.viewers.flatMap(({ member, until, reach = "project" }) => {
      const condition = until === undefined ? undefined : expiry(until);
      const grants = reaches[reach].map((source) =>
        grantOn(resources, source, "roles/logging.privateLogViewer", member, condition),
      );
      if (!bucket) return grants;
      const viewGrant = resources.add(LoggingLogViewIamMember, `view_${safeId(this, member)}`, {
        parent: `projects/${bucket.project}`,
        location: following(bucket.bucket, () => bucket.location),
        bucket: following(bucket.bucket, () => bucket.bucketId),
        name: bucket.view.name,
        role: "roles/logging.viewAccessor",
        member,
        condition,
        lifecycle: renewedWith(bucket.view),
      });
      return [...grants, viewGrant];
    });
  }
}

function expiry(until: string): Condition {
  const time = formatTime(parseTime(until)).replace(".000Z", "Z");
  return { title: `until ${time}`, expression: `request.time < timestamp("${time}")` };
}
