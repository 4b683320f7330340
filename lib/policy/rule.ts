import { INGESTION_DELAY_SECONDS, urgency, type Severity } from "../google/monitoring";
import { APPROVED } from "../query/access-queries";
import { ALWAYS, atomsOf, type Query } from "../query/tree";
import { isObject, unique } from "../util/collections";
import { DAY, HOUR, MINUTE } from "../util/time";
import { formatNumber, suggest } from "../util/words";
import { checkMatch } from "./check-match";
import type { Checked, Checker } from "./checker";
import { warnOfLogMatchVariables, warnOfThresholdVariables } from "./description-warnings";
import { LABELS, type Label } from "./labels";
import { LIMITS } from "../google/limits";
import { match, type Match } from "./match";
import { fitsDocumentation } from "./notification";
import {
  choice,
  duration,
  flag,
  list,
  listOfAny,
  literalText,
  orToken,
  severity,
  text,
  textLike,
  where,
  wholeNumber,
} from "./schemas";

/** Who is told of an alert. */
export interface Routing {
  /** @default "WARNING" */
  readonly severity?: Severity;
  /**
   * Channel names. `[]` says on purpose that nobody is told.
   *
   * @default every channel whose `minSeverity` allows
   */
  readonly notify?: readonly string[];
}

/** What every alert has. */
export interface MatchRule extends Routing {
  /**
   * Which entries count.
   *
   * @default every entry
   */
  readonly when?: Match;
  /**
   * Markdown that opens the notification.
   *
   * @default only the text that is written from the rule
   */
  readonly description?: string;
  /**
   * The URL of your own instructions, linked from the notification.
   *
   * @default no link
   */
  readonly runbook?: string;
}

/** An alert that counts. */
export interface ThresholdRule extends MatchRule {
  /**
   * The alert fires when the count in the window exceeds this.
   *
   * @default 0
   */
  readonly moreThan?: number;
  /**
   * The sliding window, in whole minutes up to a day: `90m`, `1h30m`, `1d`.
   *
   * @default "1h"
   */
  readonly within?: string;
  /**
   * Labels by which to count apart.
   *
   * @default one count
   */
  readonly per?: readonly Label[];
}

/** One alert. */
export interface AlertRule extends ThresholdRule {
  /**
   * Makes it a log-match alert, which carries the entry's details but cannot count. Local topology only.
   *
   * @default false
   */
  readonly immediate?: boolean;
}

/** A rule with its defaults filled in. */
export interface Rule {
  readonly when: Query;
  readonly moreThan: number;
  readonly windowSeconds: number;
  readonly per: readonly Label[];
  readonly severity: Severity;
  readonly notify: readonly string[];
  readonly description?: string;
  readonly runbook?: string;
}

/** What a rule has to fit. */
export interface RuleContext {
  /** The least severity of each channel, by name. */
  readonly channels: ReadonlyMap<string, Severity | undefined>;
  /** The entries that can reach the rule. */
  readonly scope?: Query;
  readonly central?: boolean;
  readonly enrolled?: boolean;
}

export const routingShape = { severity: severity.optional(), notify: listOfAny(literalText).optional() };

export const matchRuleShape = {
  ...routingShape,
  when: match.optional(),
  description: where(
    text,
    (value) =>
      !fitsDocumentation(value) &&
      `Cloud Monitoring allows ${formatNumber(LIMITS.documentationCharacters)} characters and ${formatNumber(LIMITS.documentationBytes)} bytes. Move the rest to a runbook.`,
  ).optional(),
  runbook: where(
    textLike(/^https?:\/\/\S+$/, "an http(s) URL without spaces"),
    (url) =>
      url.length > LIMITS.linkCharacters &&
      `a link can have ${formatNumber(LIMITS.linkCharacters)} characters. Use a shorter URL.`,
  ).optional(),
};

export const thresholdRuleShape = {
  ...matchRuleShape,
  moreThan: orToken(wholeNumber(0)).optional(),
  within: where(duration, (seconds) => {
    if (seconds > DAY)
      return 'Cloud Monitoring cannot count a log-based metric over more than 24h. Use "24h" or less.';
    return (
      (seconds === 0 || seconds % MINUTE !== 0) &&
      'Cloud Monitoring counts in whole minutes. Use a window such as "10m".'
    );
  }).optional(),
  per: list(choice(LABELS)).optional(),
};

const ruleShape = { ...thresholdRuleShape, immediate: flag };

/** Checks an `AlertRule` as the monitor takes it. */
export function checkAlertRule(check: Checker, input: unknown, context: RuleContext): void {
  const fields = check.fields(ruleShape, input);
  if (!isObject(input)) return;
  checkMatch(check.at("when"), fields.when, context.scope);
  resolveRule(check, fields, context);
  if (!fields.immediate) return;
  for (const key of ["moreThan", "within", "per"].filter(
    (key) => input[key] !== undefined && input[key] !== 0,
  )) {
    check.at(key).refuse(input[key], `an immediate alert cannot count. Remove ${key}, or remove immediate.`);
  }
  if (context.central) {
    check
      .at("immediate")
      .refuse(
        true,
        "a log-match alert does not see entries that a sink routes to a bucket, so with watch it would never fire. Remove immediate.",
      );
  }
}

export function resolveRule(
  check: Checker,
  fields: Checked<typeof thresholdRuleShape>,
  context: RuleContext,
): Rule {
  const {
    when = ALWAYS,
    moreThan = 0,
    within: windowSeconds = HOUR,
    per = [],
    description,
    runbook,
  } = fields;
  if (windowSeconds < INGESTION_DELAY_SECONDS) {
    check
      .at("within")
      .warn(
        'is shorter than the 10 minutes by which a metric can lag, so accesses can be missed. Use "10m" or more.',
      );
  }
  if (!context.enrolled && atomsOf(when, true).includes(APPROVED)) {
    check
      .at("when")
      .warn(
        'has approved: false, which matches every access unless Access Approval is on. Set accessApproval (to "existing" if you enrolled elsewhere).',
      );
  }
  if (description !== undefined) {
    // Checked fields have every key of their shape, set or not, and a log-match alert's shape has no `per`.
    if ("per" in fields) warnOfThresholdVariables(check.at("description"), description, per);
    else warnOfLogMatchVariables(check.at("description"), description);
  }
  const labels = LABELS.filter((label) => per.includes(label));
  return {
    when,
    moreThan,
    windowSeconds,
    per: labels,
    description,
    runbook,
    ...resolveRouting(check, fields, context),
  };
}

export function resolveRouting(
  check: Checker,
  routing: Routing,
  { channels }: RuleContext,
): Required<Routing> {
  const { severity = "WARNING" } = routing;
  const names = [...channels.keys()];
  routing.notify?.forEach((name, index) => {
    if (!channels.has(name))
      check.at("notify", index).refuse(name, `there is no such channel. ${suggest(name, names)}`);
  });
  const notify = unique(
    routing.notify ?? names.filter((name) => urgency(channels.get(name)) <= urgency(severity)),
  ).sort();
  if (!routing.notify && notify.length === 0 && !check.hasFault("severity", "notify")) {
    const cause =
      names.length === 0
        ? "there are no channels. Add one"
        : `no channel's minSeverity allows ${severity}. Raise the severity, name a channel in notify`;
    check.fault(`would tell nobody: ${cause}, or set notify: [] if that is meant.`);
  }
  if (notify.length > LIMITS.channelsPerPolicy) {
    check.fault(
      `would notify ${notify.length} channels, but a policy can have ${LIMITS.channelsPerPolicy}. Name fewer in notify.`,
    );
  }
  return { severity, notify };
}
