import { groupBy, isObject } from "../util/collections";
import { listOf, nearest, suggest } from "../util/words";
import { checkMonitor } from "./check-monitor";
import { Checker, type Checked } from "./checker";
import { projectId } from "./identifiers";
import { alertsOf, formerPath, monitorShape, policyShape, type MonitorOptions, type Policy } from "./monitor";
import type { AlertRule } from "./rule";
import { anything, list, literalText } from "./schemas";

/**
 * How one project differs. `channels` and `sinks` are merged by name and `alerts` by name and key,
 * where `null` removes an entry or a rule's key. Any other prop replaces the policy's.
 */
export interface PolicyOverride extends Omit<Policy, "alerts" | "channels" | "sinks"> {
  readonly alerts?: Readonly<
    Record<string, { readonly [Key in keyof AlertRule]: AlertRule[Key] | null } | null>
  >;
  readonly channels?: Readonly<Record<string, NonNullable<Policy["channels"]>[string] | null>>;
  readonly sinks?: Readonly<Record<string, NonNullable<Policy["sinks"]>[string] | null>>;
}

/** One policy for many projects. */
export interface RolloutOptions extends Policy {
  /** Project ids by wave, in the order of rollout: `{ canary: [...], rest: [...] }`. */
  readonly waves: Readonly<Record<string, readonly string[]>>;
  /**
   * Exceptions, by project id.
   *
   * @default none
   */
  readonly overrides?: Readonly<Record<string, PolicyOverride>>;
  /**
   * Builds the stacks of this wave alone, so that `cdktf deploy "*"` deploys one wave.
   *
   * @default every wave
   */
  readonly onlyWave?: string;
  /**
   * The construct path at which the rollout was first deployed. Its stacks keep their names, and so does
   * everything in them.
   *
   * @default the present path
   */
  readonly formerPath?: string;
}

export const rolloutShape = {
  ...policyShape,
  waves: anything,
  overrides: anything,
  onlyWave: literalText.optional(),
  formerPath,
};

export interface PlannedProject {
  readonly wave: string;
  readonly options: MonitorOptions;
}

const projectList = list<string>(literalText.pipe(projectId));

/** Each project's options, checked. A fault of the shared policy is reported once, not once a project. */
export function planRollout(
  check: Checker,
  input: RolloutOptions,
  { onlyWave }: Checked<typeof rolloutShape>,
): PlannedProject[] {
  const policy = Object.fromEntries(Object.entries(input).filter(([key]) => key in policyShape)) as Policy;
  const waves = check.at("waves").entries(input.waves);
  if (waves.length === 0)
    check
      .at("waves")
      .fault('names no projects. Give some, canary first: { canary: ["acme-dev"], rest: [...] }.');
  if (onlyWave !== undefined && !waves.some(([wave]) => wave === onlyWave)) {
    check.at("onlyWave").refuse(
      onlyWave,
      `there is no such wave. ${suggest(
        onlyWave,
        waves.map(([wave]) => wave),
      )}`,
    );
  }

  const members = waves.flatMap(([wave, ids]) =>
    (check.at("waves", wave).parse(projectList, ids) ?? []).map((project) => ({ wave, project })),
  );
  const byProject = groupBy(members, ({ project }) => project);
  for (const [project, same] of byProject) {
    if (same.length > 1)
      check
        .at("waves")
        .fault(`lists ${project} in ${listOf(same.map(({ wave }) => wave))}. Keep it in one place.`);
  }

  const overrides = new Map(
    check
      .at("overrides")
      .entries(input.overrides)
      .map(([key, value]) => [key.replace(/^projects\//, ""), value]),
  );
  for (const project of [...overrides.keys()].filter(
    (key) => !byProject.has(key) && !check.hasFault("waves"),
  )) {
    const meant = nearest(project, [...byProject.keys()]);
    check
      .at("overrides", project)
      .fault(
        `is in no wave. ${meant ? `Did you mean "${meant}"?` : "Add it to one, or remove the override."}`,
      );
  }

  const planned = members.map(({ wave, project }) => {
    const override = overrides.get(project);
    const merged = override === undefined ? policy : merge(check.at("overrides", project), policy, override);
    return { wave, options: { ...merged, project } };
  });
  const faults = planned.flatMap(({ options }) => {
    const own = new Checker();
    checkMonitor(own, own.fields(monitorShape, options));
    return own.faults.map((fault) => ({ fault, project: options.project }));
  });
  for (const [fault, same] of groupBy(faults, ({ fault }) => fault)) {
    const others = same.length > 1 ? ` and ${same.length - 1} more` : "";
    if (!check.faults.includes(fault))
      check.faults.push(same.length === planned.length ? fault : `for ${same[0].project}${others}, ${fault}`);
  }
  return planned;
}

function merge(check: Checker, policy: Policy, override: unknown): Policy {
  check.fields(Object.fromEntries(Object.keys(policyShape).map((key) => [key, anything])), override);
  if (!isObject(override)) return policy;
  const merged: Record<string, unknown> = { ...policy };
  for (const [key, value] of Object.entries(override))
    if (key in policyShape && value !== undefined) merged[key] = value;

  for (const [prop, base] of Object.entries({
    alerts: alertsOf({ alerts: policy.alerts }),
    channels: policy.channels,
    sinks: policy.sinks,
  })) {
    if (override[prop] === undefined) continue;
    const entries = new Map<string, unknown>(Object.entries(base ?? {}));
    for (const [key, value] of check.at(prop).entries(override[prop])) {
      const before = entries.get(key);
      const meant =
        prop === "alerts" && before === undefined && value !== null
          ? nearest(key, Object.keys(base ?? {}), key.length > 4 ? 2 : 0)
          : undefined;
      if (meant && !key.startsWith(meant))
        check
          .at(prop, key)
          .fault(
            `would be added beside ${meant}. Did you mean "${meant}"? If not, give it a name that is less alike.`,
          );
      if (value !== null)
        entries.set(
          key,
          prop === "alerts" && isObject(before) && isObject(value) ? mergeRule(before, value) : value,
        );
      else if (!entries.delete(key))
        check
          .at(prop, key)
          .fault(`removes something that the policy lacks. ${suggest(key, [...entries.keys()])}`);
    }
    merged[prop] = Object.fromEntries(entries);
  }
  return merged;
}

function mergeRule(rule: object, override: object): object {
  return Object.fromEntries(Object.entries({ ...rule, ...override }).filter(([, value]) => value !== null));
}
