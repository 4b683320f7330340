import type { Doubt, Obstacle } from "../deployment/doubt";
import type { ReadAccess } from "../deployment/log-storage";
import type { Channel, LabelTest } from "../deployment/model";
import type { Trigger } from "../deployment/trigger";
import type { IamCondition } from "../google/iam-condition";
import type { ResourceName } from "../google/resource-name";
import type { Text } from "../util/text";

/** Every kind of change that `diff` can report. `lib/output/diff` words each. */
export type Fact = AlertFact | FlowFact | StorageFact | AccessFact | ApplyFact;

/** A fact of some kind about a subject. */
type About<Kind extends string, Subject, Details = unknown> = {
  readonly kind: Kind;
  readonly subject: Subject;
} & Readonly<Details>;

/** A subject's value before and after. */
type Changed<Kind extends string, Subject, Value> = About<Kind, Subject, { before: Value; after: Value }>;

/** An alert, by its name after the change. */
export interface AlertSubject {
  readonly alert: string;
}

/** Where entries arrive: at an alert, or in the copy at a sink's destination. */
export type Recipient = AlertSubject | { readonly copy: ResourceName };

export type NamedChannel = Pick<Channel, "name" | "target">;

/** How an alert counts, and whom it notifies. */
export type AlertFact =
  | About<
      "alert-added" | "alert-removed",
      AlertSubject,
      { trigger: Trigger; channels: readonly Channel["name"][] }
    >
  | { readonly kind: "alert-renamed"; readonly before: string; readonly after: string }
  | Changed<"enabled", AlertSubject, boolean>
  | Changed<"severity", AlertSubject, string | undefined>
  | Changed<"threshold" | "window" | "hold" | "rate-limit" | "auto-close", AlertSubject, number>
  | Changed<"grouping", AlertSubject, readonly string[]>
  | Changed<"label-tests", AlertSubject, readonly LabelTest[]>
  | About<"extractors" | "becomes-log-match" | "becomes-threshold", AlertSubject>
  | About<"condition-unreadable", AlertSubject, { doubt?: Doubt }>
  | About<"channels-added", AlertSubject, { channels: readonly NamedChannel[] }>
  | About<"channels-removed", AlertSubject, { channels: readonly NamedChannel[]; isSilenced: boolean }>
  | { readonly kind: "channel-secret"; readonly channel: Channel["name"] }
  | { readonly kind: "drills"; readonly after: boolean };

/** What a reader needs to know of an example entry. */
export interface EntrySummary {
  readonly payload: "cloud" | "workspace" | "other";
  readonly source: ResourceName;
  readonly methods: readonly string[];
  readonly reasons: readonly string[];
  readonly country?: string;
}

/** Which entries arrive somewhere. */
export type FlowFact =
  | About<"blocked", Recipient, { obstacle: Obstacle }>
  | About<"entries-lost", Recipient, { entry: EntrySummary }>
  | About<"entries-gained", Recipient>
  | About<"entries-undecided", Recipient, { doubt?: Doubt }>
  | About<
      "sources-added" | "sources-removed" | "sources-narrowed",
      Recipient,
      { sources: readonly ResourceName[] }
    >
  /** Sources give way to folders or an organization that may hold them. */
  | About<
      "sources-absorbed",
      Recipient,
      { before: readonly ResourceName[]; after: readonly ResourceName[]; isAssumed: boolean }
    >;

/** The places that hold entries and counts. */
export type StorageFact =
  | About<"copy-added" | "copy-removed" | "writer-revoked" | "store-replaced", ResourceName>
  | { readonly kind: "copy-renamed"; readonly before: ResourceName; readonly after: ResourceName }
  /** `address` is absent for a store whose entries are only passing through. */
  | About<"store-destroyed", ResourceName, { address?: string }>
  | About<"store-unreadable", ResourceName, { doubt: Doubt }>
  | Changed<"kept-days" | "retained-days", ResourceName, number>
  | Changed<"locked" | "protected", ResourceName, boolean>
  | About<"metric-deleted" | "metric-relabelled" | "metric-readdressed", ResourceName>
  | About<"metric-renamed", ResourceName, { after: ResourceName }>;

/** Who can read, approve or drill. */
export type AccessFact =
  | About<"reader-added", ReadAccess, { target: ResourceName; condition: IamCondition }>
  | About<"reader-removed" | "last-reader-removed", ReadAccess, { target: ResourceName }>
  | About<"reader-condition", ReadAccess, { target: ResourceName; before: IamCondition; after: IamCondition }>
  | About<"enrolled" | "unenrolled", ResourceName>
  | About<
      | "approval-email-added"
      | "approval-email-removed"
      | "approver-added"
      | "approver-removed"
      | "runner-added"
      | "runner-removed",
      Text
    >
  | { readonly kind: "dashboard-added" | "dashboard-removed" };

/** What one apply cannot do safely. The subject is a place, or the address of a resource. */
export type ApplyFact =
  | { readonly kind: "monitor-renamed"; readonly formerPath?: string }
  | { readonly kind: "state-moved" }
  | About<"address-moved" | "identity-shared", string, { other: string }>
  | About<"destination-destroyed", ResourceName, { address: string }>
  | About<
      "key-added" | "key-removed" | "key-changed" | "bucket-locked" | "retention-locked" | "analytics-off",
      ResourceName
    >
  | About<"table-expiry", ResourceName, { keptDays: number }>
  | About<
      "sink-not-replaced",
      ResourceName,
      { address: string; cause: "organization" | "no-writer" | "children" }
    >
  | About<"argument-ignored", string, { argument: string }>;
