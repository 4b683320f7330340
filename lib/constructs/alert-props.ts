import { z } from "zod/v3";
import type { Checked, Checker } from "../policy/checker";
import { isForeign } from "../policy/identifiers";
import type { RuleContext } from "../policy/rule";
import { flag, literalText } from "../policy/schemas";
import type { NotificationChannel } from "./notification-channel";
import { constructWith, partShape, type PartProps } from "./validate";

/** What every construct that notifies takes. */
export interface NotifyingProps extends PartProps {
  /** The channels that can be told, by the names that `notify` uses. */
  readonly channels: Readonly<Record<string, NotificationChannel>>;
}

/** What both kinds of alert take besides their rule. */
export interface AlertProps extends NotifyingProps {
  /**
   * What notifications and reports call the alert.
   *
   * @default the construct's id
   */
  readonly key?: string;
  /**
   * Says that Access Approval is on, without which `approved: false` matches every access.
   *
   * @default false
   */
  readonly enrolled?: boolean;
}

export const notifyingShape = {
  ...partShape,
  channels: z.record(constructWith<NotificationChannel>("channelName", "a NotificationChannel")),
};

export const alertShape = { ...notifyingShape, key: literalText.optional(), enrolled: flag };

/** Checks the channels, and returns what routing needs to know of them. */
export function routingContext(
  check: Checker,
  { channels = {}, project }: Checked<typeof notifyingShape>,
): RuleContext {
  for (const [key, channel] of Object.entries(channels)) {
    if (isForeign(`projects/${channel.project}`, project)) {
      check
        .at("channels", key)
        .fault(
          `is in ${channel.project}, but a policy can notify only channels of its own project. Create one in ${project}.`,
        );
    }
  }
  return { channels: new Map(Object.entries(channels).map(([key, { minSeverity }]) => [key, minSeverity])) };
}
