import { decodeEvent } from "../log/decode";
import type { LogEntry } from "../log/entry";
import { isAccessLog } from "../log/log-names";
import { isObject, memoize } from "../util/collections";
import { parseTime } from "../util/time";
import { checkNesting, lossy, RecordError } from "./limits";
import { fromTableRow } from "./table-row";

/** Takes what the readers find. */
export interface Receiver {
  /** `time` and `received` are in milliseconds. */
  add(entry: LogEntry, time: number, received: number): void;
  warn(message: string): void;
}

const isAccess = memoize(isAccessLog);

/** Passes on the log entries in a record: an entry, a table's row, a Pub/Sub message, or a page of any of these. */
export function unwrap(record: unknown, line: number, receiver: Receiver): void {
  if (Array.isArray(record)) return record.forEach((item) => unwrap(item, line, receiver));
  if (!isObject(record)) throw new RecordError(line, "the record is not a log entry. Repair or remove it.");
  if (typeof record.logName === "string" && isObject(record.jsonPayload) && "@type" in record.jsonPayload)
    return accept(record, line, receiver);

  if (Object.keys(record).every((key) => /^(entries|receivedMessages|nextPageToken)$/.test(key))) {
    if (record.nextPageToken)
      receiver.warn("A page has a nextPageToken. Make sure that the pages after it are given too.");
    return unwrap(record.entries ?? record.receivedMessages ?? [], line, receiver);
  }
  accept(
    !("logName" in record) && ("message" in record || "data" in record)
      ? fromMessage(record, line)
      : fromTableRow(record),
    line,
    receiver,
  );
}

function fromMessage(message: unknown, line: number): Record<string, unknown> {
  try {
    const entry = decodeEvent(message);
    checkNesting(JSON.stringify(entry), line);
    return { ...entry };
  } catch (error) {
    throw error instanceof RecordError
      ? error
      : new RecordError(
          line,
          "the record looks like a Pub/Sub message, but its data is not a log entry in base64. Repair or remove it.",
        );
  }
}

function accept(entry: Record<string, unknown>, line: number, receiver: Receiver): void {
  const { logName, jsonPayload } = entry;
  if (typeof logName !== "string") throw lossy(line, "the record has no logName");
  if (!(isObject(jsonPayload) && typeof jsonPayload["@type"] === "string") && isAccess(logName)) {
    throw lossy(line, "the entry lacks its jsonPayload or the payload's @type");
  }
  const time = timeIn(entry, "timestamp", line);
  receiver.add(
    entry as unknown as LogEntry,
    time,
    entry.receiveTimestamp ? timeIn(entry, "receiveTimestamp", line) : time,
  );
}

function timeIn(entry: Record<string, unknown>, field: string, line: number): number {
  const text = entry[field];
  if (typeof text !== "string")
    throw lossy(line, text === undefined ? `the record has no ${field}` : `${field} is not text`);
  const time = parseTime(text);
  if (Number.isNaN(time) || text.length <= "2025-01-31".length)
    throw lossy(
      line,
      `${field} is ${JSON.stringify(text.slice(0, 60))}, which is not a time like 2025-01-31T10:00:00Z`,
    );
  return time;
}
