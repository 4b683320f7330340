import { LoggingMetric } from "@cdktf/provider-google/lib/logging-metric";
import type { ITerraformDependable } from "cdktf";
import { withBucketSuffix } from "../../google/generated-names";
import { metricResourceType, USER_METRIC_PREFIX } from "../../google/monitoring";
import { shortHash } from "../../util/hash";
import type { AccessLogBucket } from "../sinks/access-log-bucket";
import { following } from "../terraform/adoption";
import { claimName } from "../terraform/names";
import type { Resources } from "../terraform/resources";
import { stableText } from "../terraform/terraform-text";
import { waitForMetric } from "../terraform/wait";

/** A log-based counter, as alerts and charts use it. */
export interface Counter {
  readonly metric: LoggingMetric;
  /** The Logging filter of the entries that it counts. */
  readonly logFilter: string;
  /** The Monitoring filter that selects its time series. */
  readonly seriesFilter: string;
  /** What a user of the metric has to wait for. */
  readonly ready: ITerraformDependable[];
}

export interface CounterOptions {
  readonly project: string;
  readonly name: string;
  readonly description: string;
  readonly logFilter: string;
  readonly labels?: Readonly<Record<string, string>>;
  readonly bucket?: AccessLogBucket;
  readonly metricWaitSeconds: number;
}

const LONGEST_NAME = 100;
/** The bucket's suffix, and enough before it to show the rule. */
const KEPT_ENDING = 40;

/** A team's name and a rule's together can be too long. A hash of the whole then stands for the middle. */
function fitName(name: string): string {
  if (name.length <= LONGEST_NAME) return name;
  const ending = `-${shortHash(name)}-${name.slice(-KEPT_ENDING)}`;
  return name.slice(0, LONGEST_NAME - ending.length) + ending;
}

export function addCounter(resources: Resources, options: CounterOptions): Counter {
  const { scope } = resources;
  const { project, bucket, logFilter, labels, metricWaitSeconds } = options;
  const name = fitName(
    bucket ? withBucketSuffix(options.name, stableText(scope, bucket.bucketName)) : options.name,
  );
  claimName(scope, `the metric ${name} of ${project}`);

  // The provider renames a metric by leaving the old one behind, so a new name has to be a new address.
  const metric = resources.add(LoggingMetric, `counter-${shortHash(name)}`, {
    project,
    name,
    description: options.description,
    filter: logFilter,
    bucketName: bucket && following(bucket.bucket, () => bucket.bucketName),
    metricDescriptor: {
      metricKind: "DELTA",
      valueType: "INT64",
      unit: "1",
      labels: labels && Object.keys(labels).map((key) => ({ key, valueType: "STRING" })),
    },
    labelExtractors: labels,
    // Google refuses to delete a metric that a policy uses. This makes Terraform update the policy first.
    lifecycle: { createBeforeDestroy: true },
    dependsOn: bucket?.ready,
  });
  const resourceType = metricResourceType(bucket ? "bucket" : "project");
  return {
    metric,
    logFilter,
    seriesFilter: `metric.type="${USER_METRIC_PREFIX}${metric.name}" AND resource.type="${resourceType}"`,
    ready: [waitForMetric(scope, metric, name, metricWaitSeconds)],
  };
}
