import {
  AccessLogBucket,
  AccessMetric,
  LogMatchAlert,
  LogViewers,
  NotificationChannel,
  ThresholdAlert,
} from "../../lib";
import { accessEntries, replay } from "../../lib/testing";
import { EVERYTHING } from "../support/everything";
import { all, errorOf, jsonOf, plainStack, policyOf, synth } from "../support/stacks";

const project = "acme-prod";

test("each kind of channel has Google's type and labels, with secrets apart", () => {
  const channels = all(synth(EVERYTHING.local), "google_monitoring_notification_channel");
  expect(
    Object.fromEntries(
      channels.map(({ type, labels = {}, sensitive_labels = {} }) => [
        type,
        [Object.keys(labels), Object.keys(sensitive_labels)],
      ]),
    ),
  ).toEqual({
    email: [["email_address"], []],
    slack: [["channel_name"], ["auth_token"]],
    pagerduty: [[], ["service_key"]],
    pubsub: [["topic"], []],
    webhook_tokenauth: [["url"], []],
    webhook_basicauth: [["url", "username"], ["password"]],
    google_chat: [["space"], []],
    sms: [["number"], []],
  });
});

test("Monitoring's account may publish only once a Pub/Sub channel has brought it into being", () => {
  const [grant] = all(
    synth({ channels: { bus: EVERYTHING.local.channels.bus } }),
    "google_pubsub_topic_iam_member",
  );
  expect(grant.member).toMatch(
    /^serviceAccount:service-\$\{data.google_project\..*number\}@gcp-sa-monitoring-notification/,
  );
  expect(grant.depends_on.join()).toContain("google_monitoring_notification_channel");
});

test("severity routes to channels, and notify overrides it", () => {
  const channels = {
    all: { existing: "projects/acme-prod/notificationChannels/1" },
    pager: { existing: "projects/acme-prod/notificationChannels/2", minSeverity: "ERROR" },
  };
  const json = synth({
    channels,
    alerts: { low: {}, high: { severity: "ERROR" }, named: { notify: ["pager"] } },
  });
  expect(
    ["low", "high", "named"].map((key) =>
      policyOf(json, key)
        .notification_channels.map((name) => name.at(-1))
        .join(),
    ),
  ).toEqual(["1", "1,2", "2"]);
});

test("rules without when share the base metric, and a changed filter changes the policy's display name", () => {
  expect(
    all(
      synth({ alerts: { a: {}, b: { moreThan: 5 }, c: { when: { mutating: true } } } }),
      "google_logging_metric",
    ),
  ).toHaveLength(2);
  const [one, other] = ["DE", "FR"].map((country) =>
    policyOf(synth({ alerts: { a: { when: { country: [country] } } } }), "a"),
  );
  expect(one.display_name).not.toEqual(other.display_name);
});

test("a threshold alert notifies only when an incident opens", () => {
  const policies = all(
    synth({ watch: { folders: ["1"] }, tamperAlerts: true }),
    "google_monitoring_alert_policy",
  );
  const prompts = policies
    .filter(({ conditions }) => conditions[0].condition_threshold)
    .map(({ alert_strategy }) => alert_strategy.notification_prompts);
  expect(prompts).toEqual(Array(8).fill(["OPENED"]));
});

test("a notification says what happened, what the reason means and what to do", () => {
  const rule = {
    when: { reason: ["THIRD_PARTY_DATA_REQUEST"] },
    moreThan: 2,
    within: "90m",
    per: ["project"],
    runbook: "https://example.com/r",
  };
  const { content, links } = policyOf(synth({ alerts: { a: rule } }), "a").documentation;
  expect(content).toContain(
    "more than 2 accesses in 1 hour 30 minutes in any one project where the reason is THIRD_PARTY_DATA_REQUEST",
  );
  expect(content).toMatch(/legal request.*Tell your legal team/);
  expect(content).not.toContain("support case");
  expect(links.map(({ url }) => url)).toEqual([
    expect.stringContaining("THIRD_PARTY_DATA_REQUEST"),
    rule.runbook,
  ]);
});

test("a long rule and a long description stay within Google's limits", () => {
  const when = { product: Array.from({ length: 300 }, (_, index) => `Product ${index}`) };
  const json = synth({ alerts: { a: { when }, b: { description: "x".repeat(8000) } } });
  expect(policyOf(json, "a").documentation.links[0].url.length).toBeLessThanOrEqual(2083);
  expect(policyOf(json, "a").documentation.content.length).toBeLessThanOrEqual(8192);
  expect(policyOf(json, "b").documentation.content).toBe("x".repeat(8000));
});

test("an immediate alert has the rate limit that Google requires, and no metric", () => {
  const json = synth({ alerts: { a: { immediate: true, when: { mutating: true } } } });
  expect(policyOf(json, "a").alert_strategy.notification_rate_limit).toEqual({ period: "300s" });
  expect(all(json, "google_logging_metric")).toHaveLength(1);
});

test("APIs follow what is used, and can be left alone", () => {
  expect(
    all(synth({ sinks: { a: { bigquery: {} } } }), "google_project_service")
      .map(({ service }) => service.split(".")[0])
      .sort(),
  ).toEqual(["bigquery", "logging", "monitoring"]);
  expect(all(synth({ ...EVERYTHING.central, enableApis: false }), "google_project_service")).toEqual([]);
});

describe("the parts", () => {
  test("work without a monitor", () => {
    const stack = plainStack();
    const channels = { mail: new NotificationChannel(stack, "mail", { project, email: "a@example.com" }) };
    const metric = new AccessMetric(stack, "abroad", { project, when: { country: ["US"] } });
    new ThresholdAlert(stack, "twice", { project, channels, metric, moreThan: 1 });
    new ThresholdAlert(stack, "changes", { project, channels, when: { mutating: true } });
    new LogMatchAlert(stack, "now", { project, channels });
    new LogViewers(stack, "viewers", { project, viewers: ["group:a@example.com"] });
    expect(replay(stack, accessEntries(2, { project })).fired).toEqual(["now", "twice"]);
    expect(all(jsonOf(stack), "google_project_iam_member")).toEqual([
      expect.objectContaining({ role: "roles/logging.privateLogViewer" }),
    ]);
  });

  test("refuse what would not work together", () => {
    const stack = plainStack();
    const elsewhere = { project: "acme-other" };
    const channels = {
      mail: new NotificationChannel(stack, "mail", { ...elsewhere, email: "a@example.com" }),
    };
    const metric = new AccessMetric(stack, "metric", elsewhere);
    const message = errorOf(
      () => new ThresholdAlert(stack, "a", { project, channels, metric, when: { mutating: true } }),
    );
    expect(message.split("\n").map((line) => line.split(" ", 2).join(" "))).toEqual([
      "test/a: when",
      "test/a: metric",
      "test/a: channels.mail",
    ]);
    expect(
      errorOf(
        () =>
          new AccessMetric(stack, "b", { project, bucket: new AccessLogBucket(stack, "bucket", elsewhere) }),
      ),
    ).toContain("its own project");
    expect(errorOf(() => new LogMatchAlert(stack, "c", { project, channels: {}, moreThan: 1 }))).toMatch(
      /moreThan is not a known key[^]*tell nobody/,
    );
  });
});
