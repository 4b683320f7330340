import {
  DataGoogleProject,
  type DataGoogleProjectConfig,
} from "@cdktf/provider-google/lib/data-google-project";
import {
  MonitoringNotificationChannel,
  type MonitoringNotificationChannelConfig,
} from "@cdktf/provider-google/lib/monitoring-notification-channel";
import { PubsubTopicIamMember } from "@cdktf/provider-google/lib/pubsub-topic-iam-member";
import { Construct } from "constructs";
import { MANAGED_LABEL } from "../google/generated-names";
import { type Severity } from "../google/monitoring";
import { channelShape, checkChannel, type Channel } from "../policy/channel";
import { literalText } from "../policy/schemas";
import { mapText } from "../policy/tokens";
import { agentGrantLifecycle } from "./lifecycle";
import { displayName } from "../google/generated-names";
import { claimGrant, defaultName } from "./names";
import { Resources } from "./resources";
import { expressionOver } from "./terraform-text";
import { partShape, validate, type PartProps } from "./validate";

/** The props of a `NotificationChannel`. */
export interface NotificationChannelProps extends PartProps, Channel {
  /**
   * What the console and reports call the channel.
   *
   * @default the construct's id
   */
  readonly key?: string;
}

/** Somewhere that alerts notify. */
export class NotificationChannel extends Construct {
  /** `projects/PROJECT/notificationChannels/ID`. */
  readonly channelName: string;
  readonly project: string;
  readonly minSeverity?: Severity;
  /** Absent for an existing channel. */
  readonly channel?: MonitoringNotificationChannel;
  /** Monitoring's right to publish, for a Pub/Sub channel. */
  readonly publisherGrant?: PubsubTopicIamMember;

  constructor(scope: Construct, id: string, props: NotificationChannelProps) {
    super(scope, id);
    const options = validate(
      this,
      { ...partShape, ...channelShape, key: literalText.optional() },
      props,
      (check, fields) => checkChannel(check, props, fields, fields.project),
    );
    const { project, existing, pubsub } = options;
    this.project = project;
    this.minSeverity = options.minSeverity;
    if (existing !== undefined) {
      this.channelName = existing;
      return;
    }

    const resources = new Resources(this, options);
    const settings = settingsOf(options);
    // Whether a channel's type can change is not documented, so another type is another resource.
    this.channel = resources.add(MonitoringNotificationChannel, settings.type, {
      ...settings,
      project,
      displayName: displayName(options.key ?? id, options.name ?? defaultName(this, project)),
      userLabels: { [MANAGED_LABEL.key]: MANAGED_LABEL.value },
      // Google refuses to delete a channel that a policy uses. This makes Terraform update the policy first.
      lifecycle: { createBeforeDestroy: true },
    });
    this.channelName = this.channel.name;

    if (pubsub) {
      const { number } = resources.add<DataGoogleProjectConfig, DataGoogleProject>(
        DataGoogleProject,
        "project",
        { projectId: project },
      );
      claimGrant(this, `roles/pubsub.publisher for Cloud Monitoring of ${project} on ${pubsub.topic}`);
      this.publisherGrant = resources.add(PubsubTopicIamMember, "publisher", {
        topic: pubsub.topic,
        role: "roles/pubsub.publisher",
        member: `serviceAccount:service-${number}@gcp-sa-monitoring-notification.iam.gserviceaccount.com`,
        // That account comes into being with the project's first Pub/Sub channel.
        dependsOn: [this.channel],
        lifecycle: agentGrantLifecycle(resources, "publisher-project", project),
      });
    }
  }
}

type Settings = Pick<MonitoringNotificationChannelConfig, "type" | "labels" | "sensitiveLabels">;

function settingsOf({ email = "", slack, pagerduty, pubsub, webhook, googleChat, sms }: Channel): Settings {
  if (slack)
    return {
      type: "slack",
      labels: { channel_name: slack.channel },
      sensitiveLabels: { authToken: slack.token },
    };
  if (pagerduty) return { type: "pagerduty", sensitiveLabels: { serviceKey: pagerduty.serviceKey } };
  if (pubsub) return { type: "pubsub", labels: { topic: pubsub.topic } };
  if (googleChat) return { type: "google_chat", labels: { space: googleChat.space } };
  if (sms) return { type: "sms", labels: { number: sms } };
  if (!webhook) return { type: "email", labels: { email_address: email } };
  const { url, username, password } = webhook;
  if (username !== undefined)
    return { type: "webhook_basicauth", labels: { url, username }, sensitiveLabels: { password } };
  // The provider has no sensitive label for a URL, so plans would show the token in it.
  return {
    type: "webhook_tokenauth",
    labels: { url: mapText(url, String, (token) => expressionOver(token, (value) => `sensitive(${value})`)) },
  };
}
