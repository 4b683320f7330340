import type { LoggingMetric } from "@cdktf/provider-google/lib/logging-metric";
import type { ITerraformDependable } from "cdktf";
import { Construct } from "constructs";
import { checkMatch } from "../policy/check-match";
import type { Checked, Checker } from "../policy/checker";
import { isForeign } from "../policy/identifiers";
import { LABEL_EXTRACTORS } from "../policy/labels";
import { match, type Match } from "../policy/match";
import { metricWait, type Policy } from "../policy/monitor";
import { flag } from "../policy/schemas";
import { localScope } from "../policy/watch";
import { accessLogs } from "../query/access-queries";
import { ALWAYS, and, type Query } from "../query/tree";
import { bucketProp, type AccessLogBucket } from "./access-log-bucket";
import { addCounter } from "./counter";
import { explorerUrl, filterText } from "./filter-text";
import { defaultName } from "./names";
import { Resources } from "./resources";
import { constructWith, partShape, validate, type PartProps } from "./validate";

/** Where and how entries are counted. */
export interface CountingOptions extends Pick<Policy, "metricWait"> {
  /**
   * Counts what this bucket of the same project receives.
   *
   * @default counts the project's own entries
   */
  readonly bucket?: AccessLogBucket;
  /**
   * Counts drill entries too.
   *
   * @default false
   */
  readonly drills?: boolean;
}

/** The props of an `AccessMetric`. */
export interface AccessMetricProps extends PartProps, CountingOptions {
  /**
   * Which entries count.
   *
   * @default every entry
   */
  readonly when?: Match;
}

export const countingShape = { ...partShape, bucket: bucketProp, drills: flag, metricWait };

/** Checks the bucket, and returns the entries that a metric there can see. */
export function checkCounting(check: Checker, { project, bucket }: Checked<typeof countingShape>): Query {
  if (isForeign(bucket?.bucketName, project)) {
    check
      .at("bucket")
      .refuse(
        bucket?.bucketName,
        `a metric can count only a bucket of its own project. Use a bucket in ${project}.`,
      );
  }
  return bucket ? ALWAYS : localScope(project);
}

/** A log-based metric that counts accesses, with the labels project, reason, method, product and country. */
export class AccessMetric extends Construct {
  readonly metric: LoggingMetric;
  /** The Logging filter of the entries that count. */
  readonly logFilter: string;
  /** The Monitoring filter that selects the metric's time series. */
  readonly seriesFilter: string;
  /** What a policy or chart on this metric has to depend on. */
  readonly ready: ITerraformDependable[];
  readonly project: string;
  readonly bucket?: AccessLogBucket;
  /** @internal */
  readonly when: Query;

  private readonly query: Query;

  constructor(scope: Construct, id: string, props: AccessMetricProps) {
    super(scope, id);
    const options = validate(this, { ...countingShape, when: match.optional() }, props, (check, fields) =>
      checkMatch(check.at("when"), fields.when, checkCounting(check, fields)),
    );
    this.project = options.project;
    this.bucket = options.bucket;
    this.when = options.when ?? ALWAYS;

    this.query = and(accessLogs(options.drills), this.when);
    const counter = addCounter(new Resources(this, options), {
      ...options,
      name: options.name ?? defaultName(this, this.project),
      description: "Accesses to your content by Google staff, from Access Transparency logs",
      logFilter: filterText(this.query),
      labels: LABEL_EXTRACTORS,
    });
    this.metric = counter.metric;
    this.logFilter = counter.logFilter;
    this.seriesFilter = counter.seriesFilter;
    this.ready = counter.ready;
    // The links lead to the bucket's view, which is created on first use.
    void this.bucket?.view;
  }

  /** A Logs Explorer link to the entries that count. */
  get logsExplorerUrl(): string {
    return explorerUrl(this.query, this.project, this.bucket?.viewName);
  }
}

export const metricProp = constructWith<AccessMetric>("seriesFilter", "an AccessMetric");
