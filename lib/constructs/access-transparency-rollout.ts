import { Construct } from "constructs";
import { z } from "zod/v3";
import { planRollout, rolloutShape, type RolloutOptions } from "../policy/rollout";
import { groupBy } from "../util/collections";
import { AccessTransparencyMonitoring } from "./access-transparency-monitoring";
import { defaultName } from "./names";
import { validate } from "./validate";

/** The props of an `AccessTransparencyRollout`. */
export interface AccessTransparencyRolloutProps extends RolloutOptions {
  /**
   * Called with each new stack, to give it a backend or anything else.
   *
   * @default local state
   */
  readonly configure?: (stack: AccessTransparencyMonitoring, project: string) => void;
}

const configure = z.custom<AccessTransparencyRolloutProps["configure"]>(
  (value) => typeof value === "function",
  "it must be a function.",
);

/**
 * One policy for many projects, as one stack for each, named `ID-PROJECT`. The stacks do not depend
 * on each other and know nothing of their wave.
 */
export class AccessTransparencyRollout extends Construct {
  /** The stacks, by project id. */
  readonly stacks: Readonly<Record<string, AccessTransparencyMonitoring>>;
  /** The stacks, by wave. */
  readonly waves: Readonly<Record<string, readonly AccessTransparencyMonitoring[]>>;

  constructor(scope: Construct, id: string, props: AccessTransparencyRolloutProps) {
    super(scope, id);
    const options = validate(
      this,
      { ...rolloutShape, configure: configure.optional() },
      props,
      (check, fields) => planRollout(check, props, fields),
    );
    // Names are per project, so all stacks can use the same ones. Their addresses are then alike too,
    // which CDKTF resolves several times faster than thousands of distinct ones.
    const name = defaultName(this, "");
    const built = options.derived
      .filter(({ wave }) => wave === (options.onlyWave ?? wave))
      .map(({ wave, options: monitor }) => {
        const stack = new AccessTransparencyMonitoring(this, `${id}-${monitor.project.replace(":", "-")}`, {
          ...monitor,
          name: monitor.name ?? name,
        });
        options.configure?.(stack, monitor.project);
        return { wave, project: monitor.project, stack };
      });
    this.stacks = Object.fromEntries(built.map(({ project, stack }) => [project, stack]));
    this.waves = Object.fromEntries(
      [...groupBy(built, ({ wave }) => wave)].map(([wave, members]) => [
        wave,
        members.map(({ stack }) => stack),
      ]),
    );
  }
}
