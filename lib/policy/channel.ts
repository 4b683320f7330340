import type { Severity } from "../google/monitoring";
import type { Checked, Checker } from "./checker";
import { email, isForeign, resourceName } from "./identifiers";
import { object, severity, text, textLike, where } from "./schemas";
import { hasToken } from "./tokens";

/** Somewhere to notify. Give exactly one kind. Pass secrets as sensitive Terraform variables. */
export interface Channel {
  /** An address. A group must accept mail from alerting-noreply@google.com. */
  readonly email?: string;
  /** A Slack channel, such as `#security`, and the token of Google's Slack app. */
  readonly slack?: { readonly channel: string; readonly token: string };
  /** A PagerDuty service, by its Events API v1 key. */
  readonly pagerduty?: { readonly serviceKey: string };
  /** A topic, as `projects/PROJECT/topics/TOPIC`. Monitoring gets the right to publish to it. */
  readonly pubsub?: { readonly topic: string };
  /** A public endpoint, with a token in its URL or with basic authentication. */
  readonly webhook?: { readonly url: string; readonly username?: string; readonly password?: string };
  /** A Google Chat space, as `spaces/ID`, in which the Monitoring app is installed. */
  readonly googleChat?: { readonly space: string };
  /** A phone number, such as `+4915112345678`. It has to be verified in the console. */
  readonly sms?: string;
  /** A channel that is managed elsewhere, as `projects/PROJECT/notificationChannels/ID`. */
  readonly existing?: string;
  /**
   * The least severity that reaches this channel, unless a rule names it in `notify`.
   *
   * @default every severity
   */
  readonly minSeverity?: Severity;
}

const kinds = {
  email: email.optional(),
  slack: object({ channel: text, token: text }).optional(),
  pagerduty: object({ serviceKey: text }).optional(),
  pubsub: object({ topic: resourceName("projects/PROJECT/topics/TOPIC") }).optional(),
  webhook: where(
    object({
      url: textLike(/^https?:\/\/\S+$/, "an http(s) URL"),
      username: text.optional(),
      password: text.optional(),
    }),
    ({ username, password }) =>
      (username === undefined) !== (password === undefined) &&
      "username and password go together. Give both or neither.",
  ).optional(),
  googleChat: object({ space: resourceName("spaces/ID") }).optional(),
  sms: textLike(
    /^\+[1-9]\d{6,14}$/,
    'a number with its country code and no spaces, such as "+4915112345678"',
  ).optional(),
  existing: resourceName("projects/PROJECT/notificationChannels/ID").optional(),
};

export const channelShape = { ...kinds, minSeverity: severity.optional() };

export function checkChannel(
  check: Checker,
  input: unknown,
  channel: Checked<typeof channelShape>,
  project = "",
): void {
  const { slack, pagerduty, webhook, sms, existing } = channel;
  const secrets = [
    [["slack", "token"], slack?.token],
    [["pagerduty", "serviceKey"], pagerduty?.serviceKey],
    [["webhook", "password"], webhook?.password],
    [
      ["webhook", "url"],
      webhook && (!webhook.password || /[?@]/.test(webhook.url)) ? webhook.url : undefined,
    ],
  ] as const;
  for (const [path, secret] of secrets) {
    if (secret !== undefined && !hasToken(secret)) {
      check
        .at(...path)
        .warn(
          "is a literal secret, which ends up in your source and in cdktf.out. Pass a sensitive TerraformVariable instead.",
        );
    }
  }
  if (sms)
    check
      .at("sms")
      .warn("delivers nothing until the number is verified in the console, which Terraform cannot do.");

  if (isForeign(existing, project)) {
    check
      .at("existing")
      .refuse(existing, `a policy can notify only channels of its own project. Use a channel of ${project}.`);
  }
  check.oneOf(Object.keys(kinds), input);
}
