import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { decodeEvent, isCloudAccess, projectOf } from "../../lib/log";
import { accessEntry } from "../../lib/testing/access-entry";

const entry = JSON.parse(JSON.stringify(accessEntry({ project: "acme-prod", resource: "//b/größe" })));
const message = { data: Buffer.from(JSON.stringify(entry)).toString("base64"), messageId: "1" };

test.each([
  ["a CloudEvent", { specversion: "1.0", data: { message } }],
  ["a push body", { message, subscription: "s" }],
  ["a pulled message", { ackId: "a", message }],
  ["a bare message", message],
  ["a client library's message", { data: Buffer.from(JSON.stringify(entry)) }],
])("decodes %s", (_, event) => expect(decodeEvent(event)).toEqual(entry));

test.each([
  [undefined, /no Pub\/Sub message data/],
  [{ data: { message: {} } }, /no Pub\/Sub message data/],
  [{ data: "aGVsbG8=" }, /does not hold a log entry/],
  [{ data: "e30=" }, /does not hold a log entry/],
])("refuses %j", (event, error) => expect(() => decodeEvent(event)).toThrow(error));

test("takes the project from the log name, and tells Workspace entries apart", () => {
  expect(projectOf({ ...entry, resource: { labels: { project_id: "1234" } } })).toBe("acme-prod");
  expect(projectOf(accessEntry({ organization: "1" }))).toBeUndefined();
  expect(isCloudAccess(entry)).toBe(true);
  expect(
    isCloudAccess({
      ...entry,
      jsonPayload: { "@type": "type.googleapis.com/ccc_hosted_reporting.ActivityProto" },
    }),
  ).toBe(false);
});

test("the example function handles a CloudEvent that is posted to it, and loads no cdktf", async () => {
  const serve = `
    require("./examples/function");
    const server = require("@google-cloud/functions-framework/testing").getTestServer("onAccess");
    const framework = Object.keys(require.cache).filter((path) => /node_modules.(@?cdktf|constructs)/.test(path));
    server.listen(0, "127.0.0.1", () => console.log(JSON.stringify({ port: server.address().port, framework })));`;
  const child = spawn(process.execPath, ["--import", "tsx", "-e", serve], {
    cwd: join(__dirname, "../.."),
    stdio: ["ignore", "pipe", "inherit"],
  });
  try {
    const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
    const { port, framework } = JSON.parse((await lines.next()).value);
    const response = await fetch(`http://127.0.0.1:${port}/`, {
      method: "POST",
      headers: {
        "content-type": "application/json",
        "ce-specversion": "1.0",
        "ce-id": "1",
        "ce-type": "google.cloud.pubsub.topic.v1.messagePublished",
        "ce-source": "//pubsub.googleapis.com/projects/acme-prod/topics/t",
      },
      body: JSON.stringify({ message, subscription: "s" }),
    });
    expect(response.status).toBe(204);
    expect(JSON.parse((await lines.next()).value)).toMatchObject({
      project: "acme-prod",
      reasons: ["CUSTOMER_INITIATED_SUPPORT"],
      resources: ["//b/größe"],
    });
    expect(framework).toEqual([]);
  } finally {
    child.kill();
    await once(child, "exit");
  }
});
