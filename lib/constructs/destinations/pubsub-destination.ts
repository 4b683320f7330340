import {
  DataGoogleProject,
  type DataGoogleProjectConfig,
} from "@cdktf/provider-google/lib/data-google-project";
import {
  PubsubSubscription,
  type PubsubSubscriptionConfig,
} from "@cdktf/provider-google/lib/pubsub-subscription";
import { PubsubSubscriptionIamMember } from "@cdktf/provider-google/lib/pubsub-subscription-iam-member";
import { PubsubTopic } from "@cdktf/provider-google/lib/pubsub-topic";
import { PubsubTopicIamMember } from "@cdktf/provider-google/lib/pubsub-topic-iam-member";
import { ServiceAccountIamMember } from "@cdktf/provider-google/lib/service-account-iam-member";
import type { ITerraformDependable } from "cdktf";
import { DESTINATIONS } from "../../google/destinations";
import type { PubsubOptions } from "../../policy/pubsub";
import { unique } from "../../util/collections";
import { DAY } from "../../util/time";
import { checkImport, currentArgument, following } from "../adoption";
import { agentGrantLifecycle, renewedWith } from "../lifecycle";
import { claimGrant, claimName, safeId } from "../names";
import type { Resources } from "../resources";
import { splitName, type Destination, type Writer } from "./destination";
import { addFunction, type SinkFunction } from "./sink-function";

export class PubsubDestination implements Destination {
  readonly kind = "pubsub";
  readonly project: string;
  readonly ready: ITerraformDependable[] = [];
  readonly resource?: PubsubTopic;
  readonly subscription?: PubsubSubscription;
  readonly function?: SinkFunction;
  private readonly subscriptions = new Map<string, PubsubSubscription>();
  private agent?: string;

  constructor(
    private readonly resources: Resources,
    private readonly home: string,
    name: string,
    private readonly options: PubsubOptions,
  ) {
    const { existing, retentionDays, subscribers, push, deadLetter } = options;
    this.resource = existing === undefined ? this.addTopic("topic", name) : undefined;
    this.project = splitName(this.topicName).project;
    const topic = following(this.resource, () => this.topicName);

    if ((!existing && !options.function) || retentionDays || subscribers || push || deadLetter) {
      this.subscription = this.addSubscription("subscription", name, topic, {
        pushConfig: push && {
          pushEndpoint: push.endpoint,
          oidcToken: { serviceAccountEmail: push.serviceAccount, audience: push.audience },
        },
        retryPolicy: push || deadLetter ? { minimumBackoff: "10s", maximumBackoff: "600s" } : undefined,
        deadLetterPolicy: deadLetter
          ? this.addDeadLetters(`${name}.dead-letters`, deadLetter === true ? {} : deadLetter)
          : undefined,
        dependsOn: [
          ...(this.resource ? [this.resource] : []),
          ...(push ? [this.allowPush(push.serviceAccount)] : []),
        ],
      });
      if (deadLetter)
        this.allowPull("subscription_forwarder", this.subscription, this.serviceAgent(), ["member"]);
    }
    if (options.function) {
      this.function = addFunction(resources, {
        ...options.function,
        project: home,
        name,
        topic,
        dependsOn: this.resource && [this.resource],
      });
      this.ready.push(this.function.invokerGrant);
    }
  }

  get uri(): string {
    return `pubsub.googleapis.com/${this.topicName}`;
  }

  get names(): Record<string, string> {
    const names: Record<string, string> = { topic: this.topicName };
    for (const [id, subscription] of this.subscriptions)
      names[id] = `projects/${this.home}/subscriptions/${nameOf(subscription)}`;
    if (this.function) names.function = this.function.function.name;
    return names;
  }

  grant(resources: Resources, { member }: Writer): PubsubTopicIamMember {
    return resources.add(PubsubTopicIamMember, "publisher", {
      project: this.project,
      topic: following(this.resource, () => splitName(this.topicName).id),
      role: DESTINATIONS.topic.writerRole,
      member,
      lifecycle: renewedWith(this.resource),
    });
  }

  private get topicName(): string {
    const { resource, options } = this;
    return resource ? `projects/${this.home}/topics/${nameOf(resource)}` : (options.existing ?? "");
  }

  private addTopic(id: string, name: string): PubsubTopic {
    claimName(this.resources.scope, `the topic ${name} of ${this.home}`);
    const topic = this.resources.add(PubsubTopic, id, { project: this.home, name });
    checkImport(topic, "name", () => ({ name: nameOf(topic), project: this.home }));
    this.ready.push(topic);
    return topic;
  }

  private addSubscription(
    id: string,
    name: string,
    topic: string,
    config: Partial<PubsubSubscriptionConfig>,
  ): PubsubSubscription {
    const subscription = this.resources.add(PubsubSubscription, id, {
      ...config,
      project: this.home,
      name,
      topic,
      messageRetentionDuration: `${(this.options.retentionDays ?? 7) * DAY}s`,
      // Accesses are rare, and by default a subscription is deleted after 31 quiet days.
      expirationPolicy: { ttl: "" },
    });
    for (const member of unique(this.options.subscribers ?? []))
      this.allowPull(`${id}_${safeId(this.resources.scope, member)}`, subscription, member);
    checkImport(subscription, "name", () => ({ name: nameOf(subscription), project: this.home }));
    this.subscriptions.set(id, subscription);
    this.ready.push(subscription);
    return subscription;
  }

  /** A topic drops what no subscription takes, so the dead letters get one too. */
  private addDeadLetters(
    name: string,
    { maxAttempts = 10 }: { maxAttempts?: number },
  ): PubsubSubscriptionConfig["deadLetterPolicy"] {
    const topic = this.addTopic("dead_letter_topic", name);
    this.addSubscription("dead_letters", name, topic.id, {});
    this.resources.add(PubsubTopicIamMember, "dead_letter_publisher", {
      project: this.home,
      topic: topic.name,
      role: DESTINATIONS.topic.writerRole,
      member: this.serviceAgent(),
      lifecycle: { ...renewedWith(topic), ignoreChanges: ["member"] },
    });
    return { deadLetterTopic: topic.id, maxDeliveryAttempts: maxAttempts };
  }

  private allowPull(
    id: string,
    subscription: PubsubSubscription,
    member: string,
    ignoreChanges?: string[],
  ): void {
    this.resources.add(PubsubSubscriptionIamMember, id, {
      project: this.home,
      subscription: subscription.name,
      role: "roles/pubsub.subscriber",
      member,
      lifecycle: { ...renewedWith(subscription), ignoreChanges },
    });
  }

  private allowPush(account: string): ServiceAccountIamMember {
    const role = "roles/iam.serviceAccountTokenCreator";
    claimGrant(this.resources.scope, `${role} for Pub/Sub of ${this.home} on ${account}`);
    return this.resources.add(ServiceAccountIamMember, "push_signer", {
      serviceAccountId: `projects/-/serviceAccounts/${account}`,
      role,
      member: this.serviceAgent(),
      lifecycle: agentGrantLifecycle(this.resources, "push_signer_project", this.home),
      // A project's first topic brings Pub/Sub's agent into being, if enabling the API has not.
      dependsOn: this.resource && [this.resource],
    });
  }

  /** Grants to it ignore changes of their member, for the reason that `agentGrantLifecycle` gives. */
  private serviceAgent(): string {
    this.agent ??= this.resources.add<DataGoogleProjectConfig, DataGoogleProject>(
      DataGoogleProject,
      "project",
      { projectId: this.home },
    ).number;
    return `serviceAccount:service-${this.agent}@gcp-sa-pubsub.iam.gserviceaccount.com`;
  }
}

function nameOf(resource: PubsubTopic | PubsubSubscription): string {
  return currentArgument(resource, "name", resource.nameInput);
}
