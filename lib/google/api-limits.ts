import { DAY, MINUTE } from "../util/time";

/** Limits of Google's that only hand-written Terraform can pass, and the forms that its names must have. */
export const API_LIMITS = {
  sinksPerParent: 200,
  exclusionsPerSink: 50,
  labelsPerMetric: 10,
  metricDescriptionCharacters: 8000,
  labelDescriptionBytes: 800,
  conditionsPerPolicy: 6,
  monitoringFilterCharacters: 2048,
  displayNameCharacters: 512,
  subjectBytes: 10_240,
  linksPerPolicy: 3,
  linkNameCharacters: 63,
  userLabels: 64,
  userLabelBytes: 128,
  leastRenotifySeconds: 30 * MINUTE,
  mostRenotifySeconds: DAY,
  mostLogMatchAutoCloseSeconds: 7 * DAY,
  promqlStepSeconds: 30,
} as const;

export const NAME_FORMS = {
  metric: /^(?!\/)[\w.,+!*'()%/-]{1,100}$/,
  labelKey: /^(?!log$)[a-zA-Z]\w{0,99}$/,
  /** Of an exclusion too. */
  sink: /^[a-zA-Z0-9][\w.-]{0,99}$/,
  userLabelKey: /^[\p{Ll}\p{Lo}][\p{Ll}\p{Lo}\p{N}_-]{0,62}$/u,
  userLabelValue: /^[\p{Ll}\p{Lo}\p{N}_-]{0,63}$/u,
} as const;

/** The sinks that Google makes in every project, folder and organization, each with a bucket of its name. */
export const BUILT_IN_SINKS: readonly string[] = ["_Required", "_Default"];
