/** What a replay found. Times are RFC 3339, in UTC. */
export interface ReplayReport {
  readonly entries: {
    /** Every record, of any log. */
    readonly read: number;
    /** Access Transparency entries, each counted once. */
    readonly accessTransparency: number;
    /** Repeats of an entry that matters here, which were left out. */
    readonly duplicates: number;
    /** Drill entries, which are not accesses. */
    readonly drills: number;
    /** Entries that at least one alert could not count, because of when they arrived. */
    readonly late: number;
    /** Accesses that reached no alert that could be evaluated. */
    readonly unseen: number;
  };
  /** The times of the first and last access; absent without any. */
  readonly period?: { readonly from: string; readonly to: string };
  readonly alerts: readonly AlertResult[];
  /** Accesses by value, most first. An access with two reasons counts under both. */
  readonly accesses: Readonly<Record<"reason" | "country" | "product" | "project", readonly Tally[]>>;
  /** Where the unseen accesses came from. */
  readonly unseen: readonly Tally[];
  readonly assumptions: readonly string[];
  readonly warnings: readonly string[];
}

export interface Tally {
  readonly value: string;
  readonly count: number;
}

/** What one alert made of the entries. */
export interface AlertResult {
  /** The rule's key, or the display name of a policy that this library did not make. */
  readonly name: string;
  readonly stack: string;
  readonly severity?: string;
  /** When it fires, in words. */
  readonly rule: string;
  /** The names of the channels that it tells. */
  readonly notifies: readonly string[];
  /** The number of entries that reach the alert; `null` if it cannot be evaluated. */
  readonly matched: number | null;
  /** How many of those were drills. */
  readonly drills: number;
  /** How many of those it could not count, because of when they arrived. */
  readonly late: number;
  /** How many of those told nobody, because of a log-match alert's rate limit or caps. */
  readonly suppressed: number;
  readonly incidents: readonly Incident[];
  /** Why there is no result. */
  readonly cannotEvaluate?: string;
  /** Why no entry could make it fire. */
  readonly cannotFire?: string;
}

/** One incident that would have opened. */
export interface Incident {
  readonly openedAt: string;
  readonly closedAt: string;
  /** The highest count in the window; for a log-match alert, the number of matches. */
  readonly peak: number;
  /** The values that it was counted apart by. */
  readonly labels: Readonly<Record<string, string>>;
}

/** Accesses by hour since 1970. */
export type Timeline = ReadonlyMap<number, number>;
