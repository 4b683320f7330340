import { Construct } from "constructs";
import { DRILL_LOG_ID } from "../log/log-names";
import { drillShape, type DrillOptions } from "../policy/operations";
import { anything } from "../policy/schemas";
import { checkWatch, type Watch } from "../policy/watch";
import { unique } from "../util/collections";
import { grantOn, type SourceGrant } from "./grants";
import { Resources } from "./resources";
import { projectShape, validate, type ProjectProps } from "./validate";

/** The props of `FireDrills`. */
export interface FireDrillsProps extends ProjectProps, DrillOptions {
  /**
   * Where drills are written.
   *
   * @default the project itself
   */
  readonly watch?: Watch;
}

/** The drill log and the right to write to it. A metric or alert counts drills when its `drills` is set. */
export class FireDrills extends Construct {
  /** The log to which drills are written. */
  readonly logId: string = DRILL_LOG_ID;
  readonly grants: readonly SourceGrant[];

  constructor(scope: Construct, id: string, props: FireDrillsProps) {
    super(scope, id);
    const options = validate(
      this,
      { ...projectShape, ...drillShape, watch: anything },
      props,
      (check, fields) => checkWatch(check.at("watch"), fields.watch, fields.project),
    );
    const resources = new Resources(this, options);
    this.grants = options.derived.sources.flatMap((source) =>
      unique(options.runners ?? []).map((runner) =>
        grantOn(resources, source, "roles/logging.logWriter", runner),
      ),
    );
  }
}
