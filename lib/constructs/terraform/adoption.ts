import type { TerraformResource } from "cdktf";
import { parseResourceName } from "../../google/resource-name";
import { projectIn } from "../../policy/parsing/identifiers";
import { hasToken } from "../../policy/parsing/tokens";
import { printText } from "../../util/text";
import { pathOf } from "./annotations";
import { atSynth } from "./terraform-text";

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
  const { project, location, name } = importedIdentity(id);

  if (differs(project, ours.project))
    return `Only a resource of ${ours.project} can be adopted. Use existing for one of ${project}.`;
  if (differs(location, ours.location)) return `Set the prop location to "${location}".`;
  if (differs(name, ours.name)) return `Set its ${nameProperty} to "${name}".`;
  return undefined;
}

/** The provider takes a full name, or a short form that ends in the resource's own name. */
function importedIdentity(id: string): Partial<Identity> {
  const name = parseResourceName(id);
  if (name.kind === "unreadable") return { name: id.slice(id.lastIndexOf("/") + 1) };
  return {
    name: printText(name.id),
    project: name.hasProjectNumber ? undefined : projectIn(name),
    location: name.location && printText(name.location),
  };
}
