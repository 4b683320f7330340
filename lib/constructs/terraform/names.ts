import { TerraformStack } from "cdktf";
import type { Construct } from "constructs";
import { defaultNameAt } from "../../google/generated-names";
import { ResourceName, type ResourceKind } from "../../google/resource-name";
import type { Source } from "../../policy/watch";
import { cached } from "../../util/collections";
import { shortHash } from "../../util/hash";
import { namingPath } from "./former-path";
import { stableText } from "./terraform-text";
import { pathOf, warn } from "./annotations";

// Users' Terraform state depends on every result here.

/** A caller's key as a construct id and as part of a cloud name: at most 40 safe characters, distinct for distinct keys. */
export function safeId(scope: Construct, key: string): string {
  const text = stableText(scope, key);
  if (/^[\w-]{1,40}$/.test(text) && text !== "Default") return text;
  return `${text.replace(/[^\w-]+/g, "-").slice(0, 31)}-${shortHash(text)}`;
}

export function defaultName(scope: Construct, project: string, path = namingPath(scope)): string {
  return defaultNameAt(path, stableText(scope, project));
}

/** A source as a construct id. The monitoring project has the same one whatever its id is. */
export function sourceId(scope: Construct, { kind, id, isHome }: Source): string {
  return isHome ? "home" : `${kind}-${safeId(scope, id)}`;
}

/** The construct id and cloud name of a channel, alert or sink. Both depend on its key alone. */
export function keyedPart(
  scope: Construct,
  prefix: string,
  kind: "channel" | "alert" | "sink",
  key: string,
): { id: string; name: string } {
  const id = safeId(scope, key);
  return { id, name: `${prefix}-${kind}-${id}` };
}

/** The full name of a resource in a project. */
export function nameIn(project: string, kind: ResourceKind, id: string, location?: string): string {
  return ResourceName.of(kind, id, ResourceName.of("project", project), location).toString();
}

export function projectName(project: string): string {
  return ResourceName.of("project", project).toString();
}

const owners = new WeakMap<TerraformStack, Map<string, Construct>>();

function rivalFor(scope: Construct, thing: string): Construct | undefined {
  const inStack = cached(owners, TerraformStack.of(scope), () => new Map<string, Construct>());
  const owner = cached(inStack, thing, () => scope);
  return owner === scope ? undefined : owner;
}

/** The provider silently adopts a sink or bucket that has the same name, so a clash must be caught here. */
export function claimName(scope: Construct, thing: string, fix = "Give one of them another name."): void {
  const rival = rivalFor(scope, thing);
  if (rival) throw new Error(`${pathOf(scope)}: ${thing} is also declared by ${pathOf(rival)}. ${fix}`);
}

/** IAM keeps one copy of a grant however many resources declare it. */
export function claimGrant(scope: Construct, grant: string): void {
  const rival = rivalFor(scope, grant);
  if (rival) {
    warn(
      scope,
      `${stableText(scope, grant)} is also granted by ${pathOf(rival)}. Removing either revokes it for both until the next deploy.`,
    );
  }
}
