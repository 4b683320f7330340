import { z } from "zod/v3";
import type { Schema } from "./checker";
import { byForm, literalText, text, textLike, where } from "./schemas";
import { hasToken } from "./tokens";

/** An IAM principal, such as `group:auditors@example.com`. */
export type Member = string;

const EMAIL = /[^\s@:,;<>"]+@[^\s@:,;<>"]+\.[^\s@:,;<>"]+/.source;

export const email = textLike(new RegExp(`^${EMAIL}$`), 'one email address, such as "security@example.com"');

/** A project id, with or without `projects/`. */
export const projectId = where(
  text.transform((value) => value.trim().replace(/^projects\//, "")),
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
    written.transform((value) => value.trim().replace(new RegExp(`^${kind}s/`), "")),
    (id) =>
      !hasToken(id) &&
      !/^\d+$/.test(id) &&
      `it must be the ${kind}'s number, as "123456789012" or "${kind}s/123456789012".`,
  );
}

const MEMBER = new RegExp(
  `^((user|group|serviceAccount):${EMAIL}|serviceAccount:\\S+\\.svc\\.id\\.goog\\[\\S+\\]|domain:[\\w-]+(\\.[\\w-]+)+|principal(Set)?://\\S+)$`,
);

export const member = where(text, (value) => {
  if (/^(all(Authenticated)?Users|principalSet:\/\/goog\/public:all)$/i.test(value.trim())) {
    return "that member is the public. Name a group of your own.";
  }
  if (hasToken(value) || MEMBER.test(value)) return undefined;
  if (email.safeParse(value).success)
    return `a member needs its kind. Write "group:${value}", "user:${value}" or "serviceAccount:${value}".`;
  return "a member is user:EMAIL, group:EMAIL, serviceAccount:EMAIL, domain:DOMAIN, principal://… or principalSet://….";
});

/** A full resource name. In `template`, each upper-case word stands for one segment. */
export function resourceName(template: string): Schema<string> {
  return textLike(
    new RegExp(`^${template.replace(/\b[A-Z]+\b/g, '[^/\\s"\\\\]+')}$`),
    `the full name, "${template}"`,
  );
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

/** Whether a full resource name is known to lie in another project. A number or a token could be either. */
export function isForeign(name: string | undefined, project: string | undefined): boolean {
  const owner = name?.split("/")[1];
  return !!owner && !!project && owner !== project && !/^\d+$/.test(owner) && !hasToken(owner + project);
}
