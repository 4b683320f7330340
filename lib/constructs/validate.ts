import { Annotations, type ITerraformDependable, type TerraformProvider } from "cdktf";
import type { Construct } from "constructs";
import { z } from "zod/v3";
import { WARNING_PREFIX } from "../google/generated-names";
import { Checker, type Checked, type Schema, type Shape } from "../policy/checker";
import { namePrefix, projectId } from "../policy/identifiers";
import { isObject } from "../util/collections";

/** What a construct forwards to all its resources. */
export interface TerraformOptions {
  /** @default the stack's default Google provider */
  readonly provider?: TerraformProvider;
  /** @default nothing */
  readonly dependsOn?: readonly ITerraformDependable[];
}

/** What every part of a monitor takes. */
export interface ProjectProps extends TerraformOptions {
  /** The id of the monitoring project. */
  readonly project: string;
}

/** What every part with named cloud resources takes. */
export interface PartProps extends ProjectProps {
  /**
   * The name of the cloud resources.
   *
   * @default `access-transparency-` and a hash of the construct's path and project
   */
  readonly name?: string;
}

/** A construct of some kind, told by one of its members: `instanceof` fails across copies of a package. */
export function constructWith<Kind>(member: keyof Kind & string, expected: string): Schema<Kind> {
  return z.custom<Kind>((value) => isObject(value) && member in value, `it must be ${expected}.`);
}

export const terraformShape = {
  provider: constructWith<TerraformProvider>("terraformResourceType", "a GoogleProvider").optional(),
  dependsOn: z
    .array(constructWith<ITerraformDependable>("fqn", "a Terraform resource, data source or module"))
    .optional(),
};

export const projectShape = { ...terraformShape, project: projectId };
export const partShape = { ...projectShape, name: namePrefix(84) };

/** The construct's path as its user wrote it. */
export function pathOf(scope: Construct): string {
  return scope.node.path.replaceAll(/\/Default(?=\/|$)/g, "");
}

export function warn(scope: Construct, message: string): void {
  Annotations.of(scope).addWarning(WARNING_PREFIX + message);
}

/**
 * Checks a construct's props against their shape and then, in `crossCheck`, against each other.
 * Throws one error with every fault; warnings become annotations.
 */
export function validate<Of extends Shape, Derived extends object | void = void>(
  scope: Construct,
  shape: Of,
  props: unknown,
  crossCheck?: (check: Checker, fields: Checked<Of>) => Derived,
): { [Key in keyof Of]: z.output<Of[Key]> } & { derived: Derived } {
  const check = new Checker();
  const fields = check.fields(shape, props);
  const derived = isObject(props) ? crossCheck?.(check, fields) : undefined;
  if (check.faults.length > 0)
    throw new Error(check.faults.map((fault) => `${pathOf(scope)}: ${fault}`).join("\n"));
  for (const warning of check.warnings) warn(scope, warning);
  return { ...fields, derived } as { [Key in keyof Of]: z.output<Of[Key]> } & { derived: Derived };
}
