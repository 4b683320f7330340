import type { Alert, Sink } from "../../deployment/model";

/** Something that passes `terraform plan`, and that Google refuses at apply. */
export type InvalidResource = { readonly id: "invalid-resource" } & (
  | { readonly cause: "missing-rate-limit"; readonly alert: string }
  | { readonly cause: "email-as-channel"; readonly alert: string; readonly email: string }
  | { readonly cause: "destination"; readonly destination: string }
);

const EMAIL = /^[^\s/]+@[^\s/]+$/;

/** Google requires a rate limit of every log-match alert. */
export function missingRateLimit({ name, condition, doubt }: Alert): InvalidResource[] {
  if (condition.kind !== "logMatch" || condition.hasRateLimit || doubt) return [];
  return [{ id: "invalid-resource", cause: "missing-rate-limit", alert: name }];
}

/** A policy lists channels by their resource names, not by the addresses behind them. */
export function emailAsChannel({ name, channels }: Alert): InvalidResource[] {
  const listed = channels.flatMap(({ target }) => (target.kind === "external" ? target.name.toString() : []));
  return listed
    .filter((text) => EMAIL.test(text))
    .map((email) => ({ id: "invalid-resource", cause: "email-as-channel", alert: name, email }));
}

/** A destination has to start with its service. */
export function invalidDestination({ destination, destinationKind }: Sink): InvalidResource[] {
  if (destinationKind || !destination.isKnown) return [];
  return [{ id: "invalid-resource", cause: "destination", destination: destination.toString() }];
}
