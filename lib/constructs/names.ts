import { TerraformStack } from "cdktf";
import type { Construct } from "constructs";
import { defaultNameAt, hashedName } from "../google/generated-names";
import { cached } from "../util/collections";
import { shortHash } from "../util/hash";
import { namingPath } from "./former-path";
import { stableText } from "./terraform-text";
import { pathOf, warn } from "./validate";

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

/** For resources whose names must be short and lower-case. */
export function shortName(name: string): string {
  return hashedName(name);
}

const owners = new WeakMap<TerraformStack, Map<string, Construct>>();

function rivalFor(scope: Construct, thing: string): Construct | undefined {
  const owner = cached(
    cached(owners, TerraformStack.of(scope), () => new Map<string, Construct>()),
    thing,
    () => scope,
  );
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
