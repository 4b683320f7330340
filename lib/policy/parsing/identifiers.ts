import { z } from "zod/v3";
import { parsePrincipal, type Principal } from "../../google/principal";
import {
  containerName,
  parseResourceName,
  type ContainerKind,
  type ResourceName,
} from "../../google/resource-name";
import { groupBy } from "../../util/collections";
import { printText } from "../../util/text";
import type { Schema } from "./checker";
import { byForm, list, literalText, text, textFor, textLike, where } from "./schemas";
import { hasToken } from "./tokens";

/** An IAM principal, such as `group:auditors@example.com`. */
export type Member = string;

/** A parsed member. A CDKTF token stands inside a string, so its text is always one. */
export type Grantee = Principal & { readonly member: string };

const EMAIL = /[^\s@:,;<>"]+@[^\s@:,;<>"]+\.[^\s@:,;<>"]+/.source;

export const email = textLike(new RegExp(`^${EMAIL}$`), 'one email address, such as "security@example.com"');

/** An id without the `projects/`, `folders/` or `organizations/` that may lead it. */
export function bareId(kind: ContainerKind, id: string): string {
  return printText(containerName(kind, id).id);
}

/** A project id, with or without `projects/`. */
export const projectId = where(
  textFor('a project id such as "acme-security"').transform((value) => bareId("project", value.trim())),
  (id) => {
    if (/^\d+$/.test(id))
      return `that is a project number, and log names hold the id. Find it with: gcloud projects describe ${id}`;
    const valid = hasToken(id) || /^([a-z0-9.-]+:)?[a-z][a-z0-9-]{4,28}[a-z0-9]$/.test(id);
    return (
      !valid &&
      'a project id has 6 to 30 lower-case letters, digits or hyphens and starts with a letter. Use one like "acme-security".'
    );
  },
);

/** An organization's or folder's number, with or without its prefix. */
export function numericId(kind: "organization" | "folder"): Schema<string> {
  const written = byForm<string>((value) =>
    Number.isSafeInteger(value) ? z.number().transform(String) : text,
  );
  return where(
    written.transform((value) => bareId(kind, value.trim())),
    (id) =>
      !hasToken(id) &&
      !/^\d+$/.test(id) &&
      `it must be the ${kind}'s number, as "123456789012" or "${kind}s/123456789012".`,
  );
}

const MEMBER = new RegExp(
  `^((user|group|serviceAccount):${EMAIL}|serviceAccount:\\S+\\.svc\\.id\\.goog\\[\\S+\\]|domain:[\\w-]+(\\.[\\w-]+)+|principal(Set)?://\\S+)$`,
);

function memberProblem({ kind, member: value }: Grantee): string | undefined {
  if (kind === "public") return "that member is the public. Name a group of your own.";
  if (hasToken(value) || MEMBER.test(value)) return undefined;
  if (email.safeParse(value).success)
    return `a member needs its kind. Write "group:${value}", "user:${value}" or "serviceAccount:${value}".`;
  return "a member is user:EMAIL, group:EMAIL, serviceAccount:EMAIL, domain:DOMAIN, principal://… or principalSet://….";
}

export const member = where(
  textFor('a member such as "group:auditors@example.com"').transform((value): Grantee => ({
    ...parsePrincipal(value),
    member: value,
  })),
  memberProblem,
);

/** A list of members, less its repeats. */
export const members = list(member).transform((all) =>
  [...groupBy(all, (grantee) => grantee.member).values()].map(([first]) => first),
);

/** A full name as text. In `template`, each upper-case word stands for one segment. */
export function nameLike(template: string): Schema<string> {
  return textLike(
    new RegExp(`^${template.replace(/\b[A-Z]+\b/g, '[^/\\s"\\\\]+')}$`),
    `the full name, "${template}"`,
  );
}

/** A full name, parsed. Its kind is `unreadable` if a token stands for more than one segment. */
export function resourceName(template: string): Schema<ResourceName> {
  return nameLike(template).transform(parseResourceName);
}

export const location = textLike(/^[a-z][a-z0-9-]*$/i, 'a location such as "EU" or "europe-west3"');
export const httpsUrl = textLike(/^https:\/\/[^\s/]+\S*$/, "an https:// URL");

/** The start of the names that a construct gives its cloud resources. */
export function namePrefix(most: number): Schema<string | undefined> {
  const form = new RegExp(`^(?!goog)[a-z][\\w-]{2,${most - 1}}$`, "i");
  return where(
    literalText,
    (value) =>
      !form.test(value) &&
      `a name has 3 to ${most} letters, digits, "-" or "_", and starts with a letter but not with "goog".`,
  ).optional();
}

/** The project in a full name, unless a token hides it. */
export function projectIn(name: ResourceName | undefined): string | undefined {
  return name?.container && printText(name.container.id);
}

/** Whether `owner` is known to be another project than `project`. A number or a token could be either. */
export function isOtherProject(owner: string | undefined, project: string | undefined): boolean {
  if (!owner || !project || owner === project) return false;
  return !containerName("project", owner).hasProjectNumber && !hasToken(owner + project);
}
