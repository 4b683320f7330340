import type { TerraformResource } from "cdktf";
import { hasToken } from "../policy/tokens";
import { atSynth } from "./terraform-text";
import { pathOf } from "./validate";

// A user adopts a resource that exists by importing it and then giving ours its name. That happens after the
// constructor has run, so whatever points at the resource has to read the name late.

/** An argument of a resource as it is now: its `addOverride` if it has one, else what its setter holds. */
export function currentArgument(resource: TerraformResource, key: string, input: string | undefined): string {
  const { rawOverrides } = resource as unknown as { rawOverrides: Readonly<Record<string, unknown>> };
  const override = rawOverrides[key];
  return typeof override === "string" ? override : (input ?? "");
}

/** Text that holds a resource's name. It is worked out at synth if the resource is ours, and at once if not. */
export function following(resource: TerraformResource | undefined, text: () => string): string {
  return resource ? atSynth(text) : text();
}

/** The parts of a resource's name that an import's id has to agree with. */
export interface Identity {
  readonly name: string;
  readonly project: string;
  readonly location?: string;
}

/**
 * Refuses an import that Terraform would answer by destroying the imported resource and creating ours.
 *
 * @param nameProperty the property of the resource that holds its name
 */
export function checkImport(
  resource: TerraformResource,
  nameProperty: string,
  identity: () => Identity,
): void {
  resource.node.addValidation({
    validate: () => {
      const { import: imports = [] } = resource.toTerraform() as { import?: { id: string }[] };
      return imports.flatMap(({ id }) => {
        const fix = fixFor(id, identity(), nameProperty);
        if (fix === undefined) return [];
        return `${pathOf(resource)} imports ${id}, but has another name, so Terraform would destroy what it imports. ${fix}`;
      });
    },
  });
}

function fixFor(id: string, ours: Identity, nameProperty: string): string | undefined {
  const differs = (imported: string | undefined, own: string | undefined): imported is string =>
    imported !== undefined && own !== undefined && imported !== own && !hasToken(imported + own);
  const project = /^projects\/([a-z][^/]*)\//.exec(id)?.[1];
  const location = /\/locations\/([^/]+)\//.exec(id)?.[1];
  const name = id.split("/").at(-1);

  if (differs(project, ours.project))
    return `Only a resource of ${ours.project} can be adopted. Use existing for one of ${project}.`;
  if (differs(location, ours.location)) return `Set the prop location to "${location}".`;
  if (differs(name, ours.name)) return `Set its ${nameProperty} to "${name}".`;
  return undefined;
}
