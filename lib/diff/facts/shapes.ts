import type { ResourceName } from "../../google/resource-name";

/** A fact of some kind about a subject. */
export type About<Kind extends string, Subject, Details = unknown> = {
  readonly kind: Kind;
  readonly subject: Subject;
} & Readonly<Details>;

/** A subject's value before and after. */
export type Changed<Kind extends string, Subject, Value> = About<
  Kind,
  Subject,
  { before: Value; after: Value }
>;

/** An alert, by its name after the change. */
export interface AlertSubject {
  readonly alert: string;
}

/** Every alert of a team. */
export interface TeamSubject {
  readonly team: string;
}

/** Where entries arrive: at an alert, at all of a team's, or in the copy at a sink's destination. */
export type Recipient = AlertSubject | TeamSubject | { readonly copy: ResourceName };
