import { COUNTRIES } from "../log/countries";
import { CONTROL_PLANE_SSH, METHODS, PERMISSIONS, REASON_CODES } from "../log/vocabulary";
import { isObject } from "../util/collections";
import { nearest, suggest } from "../util/words";
import type { Schema } from "./parsing/checker";
import { byForm, literalText, object, text, where } from "./parsing/schemas";
import { hasToken } from "./parsing/tokens";

/** A code that this library does not know, passed on unchecked: `{ unlisted: "NEW_REASON" }`. */
export interface Unlisted {
  /** The code, exactly as Google writes it in an entry. */
  readonly unlisted: string;
}

/** A misspelt code deploys and never matches, so one that looks wrong has to be marked as meant. */
function code(
  noun: string,
  schema: Schema<string>,
  doubt: (value: string) => string | undefined,
): Schema<string> {
  const unlisted = object({ unlisted: text }).transform((value) => value.unlisted);
  const listed = where(schema, (value) => {
    const hint = hasToken(value) ? undefined : doubt(value);
    return (
      hint &&
      `that is not a known ${noun}. ${hint} If Google has added it, write { unlisted: ${JSON.stringify(value)} }.`
    );
  });
  return byForm((value) => (isObject(value) ? unlisted : listed));
}

const upperCase = text.transform((value) => (hasToken(value) ? value : value.trim().toUpperCase()));

function closedSet(noun: string, known: readonly string[]): Schema<string> {
  return code(noun, upperCase, (value) => {
    const whole = known.filter((candidate) => candidate.includes(value));
    return known.includes(value) ? undefined : suggest(value, whole.length > 0 ? whole : known);
  });
}

export const reason = closedSet("reason", REASON_CODES);
export const permission = closedSet("permission", PERMISSIONS);

const COUNTRY_SLIPS: Readonly<Record<string, string>> = {
  UK: "GB",
  GBR: "GB",
  EL: "GR",
  USA: "US",
  DEU: "DE",
  GER: "DE",
};

export const country = code("country code", upperCase, (value) => {
  if (COUNTRIES.includes(value)) return undefined;
  const names = new Intl.DisplayNames("en", { type: "region" });
  const meant =
    COUNTRY_SLIPS[value] ??
    COUNTRIES.find((known) => /^[A-Z]{2}$/.test(known) && names.of(known)?.toUpperCase() === value);
  return meant
    ? `Did you mean "${meant}"?`
    : 'Use two-letter ISO 3166 codes, such as "DE", one for each country.';
});

/** API methods can have any name, so only what resembles an internal one is doubted. */
export const method = code(
  "method",
  literalText.transform((value) => value.trim()),
  (value) => {
    const among = (name: string): string | undefined =>
      METHODS.find((known) => known.toLowerCase() === name.toLowerCase());
    if (among(value)) return undefined;
    const internal = METHODS.filter((known) => known.includes("."));
    const meant = among(`GoogleInternal.${value}`) ?? nearest(value, internal, 3);
    const saysInternal = /^GoogleInternal\b/i.test(value);
    // Deployed programs may hold such a value, so it gets a warning from `warnOfValues` instead.
    if (meant === CONTROL_PLANE_SSH && !saysInternal) return undefined;
    if (meant) return `Did you mean "${meant}"?`;
    return saysInternal ? suggest(value, internal) : undefined;
  },
);
