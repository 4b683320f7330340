import { alertDisabled } from "./rules/alert-disabled";
import { alertObstacle } from "./rules/alert-obstacle";
import { alertRoute } from "./rules/alert-route";
import { alertTellsNobody } from "./rules/alert-tells-nobody";
import { alignerDoesNotCount } from "./rules/aligner-does-not-count";
import { authoritativeIam } from "./rules/authoritative-iam";
import { bucketEntriesUnseen } from "./rules/bucket-entries-unseen";
import { dropsOrganizationEntries } from "./rules/drops-organization-entries";
import { filterNeverMatches } from "./rules/filter-never-matches";
import { emailAsChannel, invalidDestination, missingRateLimit } from "./rules/invalid-resource";
import { listLabelComparison } from "./rules/list-label-comparison";
import { longDuration } from "./rules/long-duration";
import { lowerCaseOperator } from "./rules/lower-case-operator";
import { missingMonitoring } from "./rules/missing-monitoring";
import { missingWriterGrant } from "./rules/missing-writer-grant";
import { publicIam } from "./rules/public-iam";
import { shortRetention } from "./rules/short-retention";
import { shortWindow } from "./rules/short-window";
import { sinkDisabled } from "./rules/sink-disabled";
import { sinkWithoutChildren } from "./rules/sink-without-children";
import { synthWarning } from "./rules/synth-warning";
import { undocumentedField } from "./rules/undocumented-field";
import { unknownSink } from "./rules/unknown-sink";
import { unlikelyReason, unlikelySeverity } from "./rules/unlikely-value";
import { unreadableFilter } from "./rules/unreadable-filter";

/**
 * Every rule, under the kind of thing that it checks. A rule is given one such thing and the whole setup, and
 * returns the problems that it finds. Findings of one level on one thing keep the order of this list.
 */
export const RULES = {
  setup: [missingMonitoring],
  filter: [
    unreadableFilter,
    lowerCaseOperator,
    filterNeverMatches,
    undocumentedField,
    unlikelyReason,
    unlikelySeverity,
    dropsOrganizationEntries,
  ],
  alert: [
    alertDisabled,
    alertTellsNobody,
    missingRateLimit,
    emailAsChannel,
    alignerDoesNotCount,
    shortWindow,
    longDuration,
    listLabelComparison,
    alertObstacle,
    bucketEntriesUnseen,
    alertRoute,
  ],
  sink: [sinkDisabled, unknownSink, sinkWithoutChildren, invalidDestination, missingWriterGrant],
  store: [shortRetention],
  grant: [authoritativeIam, publicIam],
  synthWarning: [synthWarning],
} as const;

type AnyRule = (typeof RULES)[keyof typeof RULES][number];

/** Anything that a rule can find: the id of a finding, with the facts. */
export type Problem = ReturnType<AnyRule>[number];
