import { isObject } from "../util/collections";
import { parseIfJson } from "../util/json";
import type { LogEntry } from "./entry";

/**
 * The log entry inside a Pub/Sub delivery: a CloudEvent, the body of a push request, a pulled
 * message, or a message from the client library. Narrow the result with `isCloudAccess`.
 *
 * @throws when the event holds no log entry.
 */
export function decodeEvent(event: unknown): LogEntry {
  const envelope = isObject(event) && isObject(event.data) && "message" in event.data ? event.data : event;
  const message = isObject(envelope) && "message" in envelope ? envelope.message : envelope;
  const data = isObject(message) ? message.data : undefined;
  if (typeof data !== "string" && !Buffer.isBuffer(data)) {
    throw new Error(
      "The event has no Pub/Sub message data. Pass the whole CloudEvent, push body or message.",
    );
  }
  const entry = parseIfJson((typeof data === "string" ? Buffer.from(data, "base64") : data).toString());
  if (!isObject(entry) || typeof entry.logName !== "string" || typeof entry.timestamp !== "string") {
    throw new Error(
      "The Pub/Sub message does not hold a log entry. Check that only a log sink publishes to the topic.",
    );
  }
  return entry as unknown as LogEntry;
}
