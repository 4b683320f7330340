import type { Query } from "../query/tree";
import type { Resource } from "./resource";

/** What will be deployed, in Google's terms. It holds every sink, metric and alert, related to these logs or not. */
export interface Deployment {
  readonly stacks: readonly string[];
  readonly stackDetails: readonly Stack[];
  /** Every Google resource, as Terraform has it. */
  readonly resources: readonly Resource[];
  readonly sinks: readonly Sink[];
  readonly stores: readonly Store[];
  readonly metrics: readonly Metric[];
  readonly alerts: readonly Alert[];
  readonly grants: readonly Grant[];
  /** Access Approval settings, by their parent. */
  readonly enrolments: readonly (Declared & {
    readonly parent: string;
    readonly emails: readonly string[];
  })[];
  readonly dashboards: readonly Declared[];
  /** The warnings that the constructs left in a `cdktf.out`, with a construct's path as their address. */
  readonly warnings: readonly (Declared & { readonly message: string })[];
  /** What was taken for granted in reading. */
  readonly assumptions: readonly string[];
}

export interface Stack {
  readonly name: string;
  /** Equal for stacks that keep their state in one place. It can hold a secret. */
  readonly state?: string;
  readonly addresses: ReadonlySet<string>;
}

export interface Declared {
  readonly stack: string;
  readonly address: string;
  readonly movedFrom?: readonly string[];
  /** Why it cannot be evaluated, if a value that matters is not known. */
  readonly unknown?: string;
}

export interface Filter {
  readonly text: string;
  /** For a filter with a `problem`, a stand-in that is equal only for the same text. */
  readonly query: Query;
  readonly misreadOperators: readonly string[];
  readonly problem?: { readonly kind: "invalid" | "unsupported" | "unknown"; readonly message: string };
}

export type DestinationKind = "topic" | "dataset" | "storageBucket" | "logBucket" | "project";

export interface Sink extends Declared {
  readonly name: string;
  /** `projects/ID`, `folders/N` or `organizations/N`. */
  readonly parent: string;
  readonly includeChildren: boolean;
  readonly intercepts: boolean;
  readonly disabled: boolean;
  readonly filter: Filter;
  readonly exclusions: readonly Filter[];
  readonly destination: string;
  readonly kind?: DestinationKind;
  /** The writer's identity where it is known. */
  readonly writer: string;
}

/** A destination, or a subscription or function behind one. */
export interface Store extends Declared {
  readonly kind: DestinationKind | "subscription" | "function";
  /** As a sink would name it. */
  readonly uri: string;
  /** The URI of the topic that feeds a subscription or function. */
  readonly topic?: string;
  /** The URI of the topic to which a subscription moves what it cannot deliver. */
  readonly deadLetterTopic?: string;
  readonly project: string;
  readonly location: string;
  /** The age at which entries are deleted; `Infinity` if never. */
  readonly keptDays: number;
  /** For how long nobody can delete an entry. */
  readonly retainedDays: number;
  readonly locked: boolean;
  readonly protected: boolean;
}

export interface Metric extends Declared {
  readonly name: string;
  readonly project: string;
  /** The URI of the bucket that it counts. */
  readonly bucket?: string;
  readonly disabled: boolean;
  readonly filter: Filter;
  readonly extractors: Readonly<Record<string, string>>;
  /** The labels with their types and descriptions. A change to it replaces the metric. */
  readonly descriptor: string;
}

/** One condition of an alert policy. */
export interface Alert extends Declared {
  /** The rule's key, or the display name of a policy that this library did not make. */
  readonly name: string;
  readonly managed: boolean;
  readonly project: string;
  readonly enabled: boolean;
  readonly severity?: string;
  readonly channels: readonly Channel[];
  readonly condition: Threshold | LogMatch | OtherCondition;
}

export interface LabelTest {
  /** `metric.KEY` or `resource.KEY`. */
  readonly label: string;
  readonly test: (value: string) => boolean;
  readonly text: string;
}

export interface Threshold {
  readonly kind: "threshold";
  /** The name of the log-based metric. */
  readonly metricName: string;
  readonly metric?: Metric;
  /** Whether its filter has the metric's name, but not the prefix of a log-based metric. */
  readonly misnamesMetric: boolean;
  readonly acceptsResourceType: (type: string) => boolean;
  readonly labelTests: readonly LabelTest[];
  readonly moreThan: number;
  readonly windowSeconds: number;
  /** For how long the count has to stay above the threshold. */
  readonly holdSeconds: number;
  /** Labels, as `metric.KEY` or `resource.KEY`. */
  readonly per: readonly string[];
  /** The aligner or reducer that yields something other than a number of entries. */
  readonly miscount?: string;
  /** What about it is not modelled. */
  readonly unmodelled?: string;
  /** Equal for equal conditions. */
  readonly fingerprint: string;
}

export interface LogMatch {
  readonly kind: "logMatch";
  readonly filter: Filter;
  readonly extractors: Readonly<Record<string, string>>;
  readonly rateLimitSeconds: number;
  readonly hasRateLimit: boolean;
  readonly autoCloseSeconds: number;
}

export interface OtherCondition {
  readonly kind: "other";
  readonly unmodelled: string;
  readonly fingerprint: string;
}

export interface Channel {
  /** The channel's key, or its display name. */
  readonly name: string;
  /** What can be shown of where it leads. Never a secret. */
  readonly target: string;
  /** Equal for channels that lead to the same place. */
  readonly identity: string;
  readonly enabled: boolean;
}

export interface Grant extends Declared {
  /** A parent such as `projects/ID`, or the URI of a store. */
  readonly target: string;
  readonly role: string;
  readonly member: string;
  readonly condition: string;
  readonly authoritative: boolean;
}
