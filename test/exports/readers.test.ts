import { gzipSync } from "node:zlib";
import { stringify } from "yaml";
import { accessEntry } from "../../lib/testing/access-entry";
import { cli } from "../support/cli";
import { file, scratch } from "../support/scratch";
import { ORG, synth } from "../support/stacks";

const entries = JSON.parse(
  JSON.stringify([
    {
      ...accessEntry({
        organization: "123456789012",
        at: "2026-03-01T10:00:00.5Z",
        reason: [],
        country: "??",
        officeCountry: "NO",
      }),
      insertId: "-a1",
    },
    {
      ...accessEntry({
        project: "acme-data",
        at: "2026-03-02T11:00:00Z",
        reason: ["CUSTOMER_INITIATED_SUPPORT", "THIRD_PARTY_DATA_REQUEST"],
        product: 'Größe, "x"; {y}',
        approved: true,
      }),
      insertId: "12e345",
    },
  ]),
);
const otherLog = {
  logName: "projects/acme-data/logs/stdout",
  timestamp: "2026-03-01T00:00:00Z",
  textPayload: "} ] {",
};

const lines = (records) => records.map((record) => `${JSON.stringify(record)}\n`).join("");
const indented = (value) => JSON.stringify(value, undefined, 2);
const message = (entry) => ({ data: Buffer.from(JSON.stringify(entry)).toString("base64"), messageId: "1" });
const yaml = entries
  .map((entry) => `---\n${stringify(entry)}`)
  .join("")
  .replace('"12e345"', "12e345")
  .replace('"??"', "??");

const lowerCased = (value) =>
  JSON.parse(JSON.stringify(value).replace(/"@?\w+":/g, (key) => key.toLowerCase().replace("@", "_")));
const rows = entries.map(({ jsonPayload, timestamp, ...rest }) => ({
  ...rest,
  textPayload: null,
  timestamp: timestamp.replace("T", " ").replace("Z", " UTC"),
  jsonpayload_audit_transparencylog: {
    reason: [],
    accessapprovals: [],
    eventid: null,
    ...lowerCased(jsonPayload),
  },
}));

function csv({ delimiter = ",", prefix = "", change = (cell) => cell } = {}) {
  const flatten = (value, path) =>
    Object.entries(value).flatMap(([key, item]) =>
      item.constructor === Object
        ? flatten(item, `${path}${key}.`)
        : [[path + key, Array.isArray(item) ? JSON.stringify(item) : item]],
    );
  const records = entries.map((entry) => Object.fromEntries(flatten(entry, "")));
  const header = [...new Set(records.flatMap(Object.keys))];
  const quoted = (cell) =>
    /[",;]/.test(cell) ? `"${prefix}${cell.replaceAll('"', '""')}"` : cell && prefix + cell;
  return [header, ...records.map((record) => header.map((column) => change(record[column] ?? "", column)))]
    .map((row) => `${row.map(quoted).join(delimiter)}\n`)
    .join("");
}

const jsonCell = (value) => `"${JSON.stringify(value).replaceAll('"', '""')}"`;

const SHAPES = {
  "one a line": lines(entries),
  "one a line, reversed, with blank lines": lines(entries.toReversed()).replaceAll("\n", "\n\n").trim(),
  "an indented array": indented(entries),
  "an array on one line": JSON.stringify(entries),
  "arrays one after another": entries.map((entry) => indented([entry])).join("\n"),
  "indented objects one after another": entries.map(indented).join(""),
  "API pages": [{ entries: [entries[0]] }, {}, { entries: [entries[1]] }].map(indented).join("\n"),
  "gcloud's YAML": yaml,
  "Pub/Sub pushes": lines(entries.map((entry) => ({ message: message(entry), subscription: "s" }))),
  "Pub/Sub pulls": indented({
    receivedMessages: entries.map((entry) => ({ ackId: "a", message: message(entry) })),
  }),
  "bare Pub/Sub messages": indented(entries.map(message)),
  "Pub/Sub pushes with decoded data": lines(entries.map((data) => ({ message: { data, messageId: "1" } }))),
  "Pub/Sub messages with JSON text": lines(entries.map((entry) => ({ data: JSON.stringify(entry) }))),
  "Splunk's search results": lines(
    entries.map((entry) => ({
      preview: false,
      result: { logName: entry.logName, timestamp: "none", _raw: JSON.stringify({ data: entry }) },
    })),
  ),
  "Splunk's collector events": lines(entries.map((event) => ({ time: 1, event }))),
  "Elastic's hits, with several copies": lines(
    entries.map((json) => ({
      _source: { json, message: JSON.stringify(json), event: { original: indented(json) }, tags: ["export"] },
    })),
  ),
  "a SIEM's CSV": `_time,_raw\n${entries.map((entry) => `1,${jsonCell({ data: entry })}\n`).join("")}`,
  "a SIEM's CSV with extracted columns": `logName,timestamp,jsonPayload.@type,jsonPayload.reason,event.original\n${entries
    .map((entry) => `${entry.logName},${entry.timestamp},type,text,${jsonCell(entry)}\n`)
    .join("")}`,
  "BigQuery rows": indented(rows),
  CSV: csv(),
  "CSV with apostrophes": csv({ prefix: "'" }),
  "CSV from a German spreadsheet": `sep=;\n${csv({ delimiter: ";" })};;;\n`,
  "CSV with tabs under a title": `Export\n\n${csv({ delimiter: "\t" })}`,
};

const utf16 = (text) => Buffer.from(`\uFEFF${text}`, "utf16le");
const SAVED = {
  plain: (text) => Buffer.from(text),
  "with a BOM and CRLF": (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`),
  "as UTF-16": utf16,
  "as big-endian UTF-16": (text) => utf16(text).swap16(),
  gzipped: (text) => gzipSync(text),
};

let deployment, reference;
const replay = (paths, input) => cli(["replay", deployment, "--format", "json", "--logs", ...paths], input);
const report = async (paths, input) => {
  const { stdout, stderr } = await replay(paths, input);
  expect(stderr).toBe("");
  return JSON.parse(stdout);
};

beforeAll(async () => {
  deployment = file(synth({ watch: ORG, accessApproval: "existing" }));
  reference = await report([file(lines(entries))]);
});

test("the reference export gives the right result", () => {
  expect(Object.fromEntries(reference.alerts.map(({ name, matched }) => [name, matched]))).toEqual({
    anyAccess: 2,
    burst: 2,
    legalRequest: 1,
    securityReview: 0,
    contentChange: 0,
    unknownReason: 1,
    unapprovedAccess: 1,
  });
  expect(reference.accesses.country).toEqual([
    { value: "??", count: 1 },
    { value: "US", count: 1 },
  ]);
});

describe.each(Object.entries(SHAPES))("%s", (_, text) => {
  test.each(Object.entries(SAVED))("%s", async (_, save) =>
    expect(await report([file(save(text), "export.txt")])).toEqual(reference),
  );

  test("from standard input, across the end of a chunk", async () => {
    const bytes = Buffer.from("\n".repeat(/^[[{-]/.test(text) ? 70_000 : 0) + text);
    const cut = Math.max(0, bytes.length - Buffer.byteLength(text));
    expect(
      await report(
        ["-"],
        [bytes.subarray(0, cut), ...Array.from(bytes.subarray(cut), (byte) => Buffer.of(byte))],
      ),
    ).toEqual(reference);
  });
});

test("a folder of all shapes and other logs holds each access once", async () => {
  const folder = scratch();
  Object.values(SHAPES).forEach((text, index) => file(text, `2026/03/${index}.json`, folder));
  file(lines([otherLog]), "other.json", folder);
  file("\0", ".DS_Store", folder);
  const { entries: counts, alerts } = await report([folder]);
  const copies = 2 * Object.keys(SHAPES).length;
  expect(counts).toMatchObject({ read: copies + 1, accessTransparency: 2, duplicates: copies - 2 });
  expect(alerts).toEqual(reference.alerts);
});

test.each(["", "\n", "[]", "{}", "---\n", "insertId,logName,timestamp\n"])(
  "%j is said to be empty",
  async (text) => {
    expect((await report([file(text)])).warnings).toEqual([expect.stringMatching(/is empty.*--freshness/)]);
  },
);

test("an entry that another log quotes is no access", async () => {
  const quoting = { ...otherLog, textPayload: JSON.stringify(entries[0]) };
  const { entries: counts } = await report([file(lines([quoting, { event: quoting }]))]);
  expect(counts).toMatchObject({ read: 2, accessTransparency: 0 });
});

test("says when pages are missing, and when a spreadsheet has overwritten ids", async () => {
  expect((await report([file(indented({ entries, nextPageToken: "x" }))])).warnings).toEqual([
    expect.stringContaining("nextPageToken"),
  ]);
  const mangled = await report([
    file(csv({ change: (cell, column) => (column === "insertId" ? "#NAME?" : cell) })),
  ]);
  expect([mangled.alerts, mangled.warnings]).toEqual([
    reference.alerts,
    [expect.stringContaining("overwritten values of insertId")],
  ]);
});

const good = lines(entries);
const COMMAND = "gcloud logging read";

test.each([
  ["a cut line", `${good}${good.slice(0, 30)}\n${good}`, ":3: "],
  ["a line that is not JSON", `${good}oops\n`, ':3: "oops"'],
  ["a record that is not JSON", `${good}{"a": 1,}\n`, ":3: the record that starts here is not valid JSON"],
  ["a cut array", indented(entries).slice(0, -2), ":1: the JSON that starts here is never closed"],
  ["a number in an array", "[\n1]", ":2: "],
  ["broken YAML", "---\n---\na: b\nc: [\n", /:[45]: the record is not valid YAML/],
  [
    "a broken Pub/Sub message",
    `${good}{"message": {"data": "eA=="}}\n`,
    ":3: the record looks like a Pub/Sub message",
  ],
  ["a SIEM's record without an entry", `${good}{"message": "hello"}\n`, /:3: .*none of its fields.*gcloud/],
  [
    "two entries in one record",
    lines([{ a: entries[0], b: JSON.stringify(entries[1]) }]),
    ":1: the record holds different",
  ],
  [
    "a cut entry beside a whole one",
    lines([{ a: entries[0], b: JSON.stringify(entries[1]).slice(0, -5) }]),
    "cut or broken",
  ],
  [
    "a hit without an entry",
    lines([{ hits: [{ _source: entries[0] }, { _source: {} }] }]),
    "only some items",
  ],
  [
    "a wrapped entry without its payload",
    lines([{ event: { ...entries[0], jsonPayload: undefined } }]),
    "lacks its jsonPayload",
  ],
  ["a SIEM's CSV without a header", entries.map((entry) => `1,${jsonCell(entry)}\n`).join(""), COMMAND],
  [
    "a row that holds another entry",
    `logName,note\n${entries[0].logName},${jsonCell(entries[1])}\n`,
    ":2: the record holds different",
  ],
  ["a row with too many cells", `${csv()}${"x,".repeat(40)}\n`, ":4: the row has"],
  ["an open quote in CSV", `${csv()}"x\n`, ":4: the row is not valid CSV"],
  ["an entry without its payload", lines([{ ...entries[0], jsonPayload: undefined }]), COMMAND],
  ["an entry without a time", lines([{ ...entries[0], timestamp: undefined }]), COMMAND],
  [
    "a spreadsheet's dates",
    csv({ change: (cell, column) => (column === "timestamp" ? "01/03/2026 10:00" : cell) }),
    /:2: timestamp is "01\/03\/2026 10:00".*gcloud/,
  ],
  [
    "a list cut to its text",
    csv({ change: (cell, column) => (column === "jsonPayload.reason" ? "[object Object]" : cell) }),
    COMMAND,
  ],
  ["gcloud's table", "TIMESTAMP  SEVERITY\n2026  NOTICE\n", COMMAND],
  ["a legacy code page", Buffer.from(csv(), "latin1"), "not UTF-8"],
  ["cut gzip", gzipSync(good).subarray(0, 60), "gzip data is broken"],
  ["a workbook", Buffer.from("PK\x03\x04..."), "zip file"],
  ["a huge record", `{"a": "${"x".repeat(9 << 20)}`, "8 MiB"],
  ["a huge YAML record", `---\na: ${"x".repeat(9 << 20)}`, "8 MiB"],
  ["deep JSON", `{"a": ${"[".repeat(100_000)}`, "1000 levels"],
  [
    "a deep entry in a Pub/Sub message",
    lines([message({ ...otherLog, labels: JSON.parse("[".repeat(1000) + "]".repeat(1000)) })]),
    "1000 levels",
  ],
  ["deep YAML", `---\na: ${"[".repeat(100_000)}`, "1000 levels"],
])("%s is exit 2 with the file and the cause", async (_, content, words) => {
  const { code, stdout, stderr } = await replay([file(content, "broken.log")]);
  expect([code, stdout, stderr.trim().split("\n").length]).toEqual([2, "", 1]);
  expect(stderr).toContain("broken.log");
  expect(stderr).toMatch(words);
});
