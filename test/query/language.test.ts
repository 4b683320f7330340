import fc from "fast-check";
import { compile, forLog } from "../../lib/query/evaluate";
import { parseExtractor } from "../../lib/query/extractor";
import { namePattern, readNamePattern } from "../../lib/query/name-pattern";
import { parse } from "../../lib/query/parse";
import { print } from "../../lib/query/print";
import { QueryError } from "../../lib/query/query-error";
import { regexTest } from "../../lib/query/regex";
import { and, logId, not, or, source } from "../../lib/query/tree";

const entry = {
  logName: "projects/shop/logs/cloudaudit.googleapis.com%2Faccess_transparency",
  timestamp: "2026-02-03T04:05:06Z",
  severity: "NOTICE",
  resource: { type: "project", labels: { project_id: "77" } },
  labels: { "a/b": "c" },
  jsonPayload: {
    tags: ["red", "Straße"],
    steps: [{ n: 2, ok: true }, { n: 30 }],
    gone: null,
    said: 'a "b" \\ c',
  },
};

test.each([
  ["", true],
  ['severity=ERROR AND severity=INFO OR resource.type="project"', false],
  ['resource.type="project" OR severity=INFO AND severity=ERROR', false],
  ["NOT severity=ERROR OR severity=ERROR", true],
  ["severity=notice\nresource.type=project", true],
  ["-severity=NOTICE", false],
  ["severity>INFO severity<=300 -- severity=ERROR", true],
  ['jsonPayload.tags="RED"', true],
  ['jsonPayload.tags="STRASSE"', true],
  ['jsonPayload.tags="ｒｅｄ"', true],
  ['jsonPayload.Tags="red"', false],
  ['RESOURCE.Type="project" log_name:"shop"', true],
  ['jsonPayload.tags!="red"', true],
  ['NOT jsonPayload.tags="red"', false],
  ['jsonPayload.tags=("red" AND "straße")', true],
  ['resource.type!=("project" OR "folder")', true],
  ['jsonPayload.tags=~"^RED$"', false],
  ['jsonPayload.tags=~"(?i)^RED$"', true],
  ['jsonPayload.steps.n=~"2"', false],
  ["jsonPayload.steps.n<3 jsonPayload.steps.n>=30.0", true],
  ["jsonPayload.steps.n!=many", false],
  ["jsonPayload.steps.ok=True", true],
  ['jsonPayload.missing!="x"', false],
  ['NOT jsonPayload.missing="x"', true],
  ["jsonPayload.constructor:*", false],
  ["jsonPayload.gone=NULL_VALUE", true],
  ["jsonPayload.missing=NULL_VALUE", false],
  ['spanId="" operation.first=false', true],
  ["spanId:*", false],
  ['labels."a/b":*', true],
  ['jsonPayload.said="a \\"b\\" \\\\ c"', true],
  ['timestamp>="2026-02-03" timestamp<"2026-02-03T06:00:00+01:00"', true],
  ['LOG_ID("cloudaudit.googleapis.com/access_transparency")', true],
  ['log_id("cloudaudit.googleapis.com%2Faccess_transparency")', false],
  ['logName:"cloudaudit.googleapis.com/access_transparency"', false],
  ["source(projects/shop)", true],
  ['source("projects/sho")', false],
  ['"STRA" red', true],
  ["severity=NOTICE and severity=NOTICE", false],
])("%j is %s", (filter, expected) => {
  const { query } = parse(filter);
  expect(compile(query)(entry)).toBe(expected);
  expect(compile(forLog(query, entry.logName))(entry)).toBe(expected);
});

test.each(
  [
    ["sample(insertId, 0.1)", "unsupported", "sample()"],
    ['SEARCH("x")', "unsupported", "SEARCH()"],
    ["jsonPayload.a='x'", "unsupported", "single quotes"],
    ['jsonPayload.a="x*"', "unsupported", '"*"'],
    ['jsonPayload.reason:"x"', "unsupported", "object"],
    ['source("projects/123")', "unsupported", "project number"],
    ["(".repeat(5000), "unsupported", "nesting"],
    ['jsonPaylod.a="x"', "invalid", 'Did you mean "jsonPayload"'],
    ['jsonPayload.reason[0].type="x"', "invalid", "no index"],
    ['jsonPayload.a=~"(?=x)"', "invalid", "RE2"],
    ["jsonPayload.a=b:c", "invalid", "unexpected"],
    ['jsonPayload.a="x', "invalid", "never closed"],
    ["severity=INFO AND", "invalid", "ends too early"],
    ["severity=INFO) OR (severity=ERROR", "invalid", "no opening"],
    ["severity=LOUD", "invalid", "not a severity"],
    ['timestamp>"yesterday"', "invalid", "RFC 3339"],
    ["x".repeat(20_001), "invalid", "20,000"],
  ].map(([filter, kind, words]) => ({ filter, kind, words })),
)("refuses as $kind: $words", ({ filter, kind, words }) => {
  expect(() => parse(filter)).toThrow(
    expect.objectContaining({ kind, message: expect.stringContaining(words) }),
  );
});

test("notes operators in lower case, but not quoted words", () => {
  expect(parse('severity=INFO or(not "and") jsonPayload.a=("x" Or "y")').misreadOperators).toEqual([
    "or",
    "not",
    "Or",
  ]);
});

test("keeps an author's backslashes as written", () => {
  const filter = String.raw`jsonPayload.a=~"x\.y" AND jsonPayload.b=~"\\d"`;
  expect(print(parse(filter).query)).toBe(filter);
});

test("a pattern that would hang a backtracking engine is answered", () => {
  expect(regexTest("^(a+)+$")(`${"a".repeat(5000)}b`)).toBe(false);
});

test("an extractor takes the first element that matches", () => {
  expect(parseExtractor("EXTRACT(jsonPayload.tags)").extract(entry)).toBe("red");
  expect(parseExtractor('REGEXP_EXTRACT(jsonPayload.tags, "S(.)")').extract(entry)).toBe("t");
  expect(parseExtractor("EXTRACT(jsonPayload.missing)").extract(entry)).toBe("");
  expect(() => parseExtractor('REGEXP_EXTRACT(logName, "x")')).toThrow("one capture group");
});

const awkward = fc.string({ unit: fc.constantFrom(..."aZ0 \n\t\"'\\().|-:=~[]^$?+{}ü", "AND", "${", "--") });

test("printing and parsing round-trip", () => {
  const path = fc
    .array(
      awkward.filter((key) => !/^\d+$|\[\d*\]/.test(key)),
      { minLength: 1, maxLength: 2 },
    )
    .map((keys) => ["jsonPayload", ...keys]);
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof(
      { depthSize: "small" },
      fc.record({
        kind: fc.constant("compare"),
        path,
        op: fc.constantFrom("=", "!=", "<", ">=", ":"),
        value: fc.option(awkward),
      }),
      fc.record({ kind: fc.constant("present"), path }),
      fc.record({ kind: fc.constant("search"), text: awkward }),
      awkward.map((id) => logId(id)),
      awkward.map((parent) => source(parent)),
      tie("tree").map(not),
      fc.array(tie("tree"), { minLength: 2, maxLength: 3 }).map((terms) => and(...terms)),
      fc.array(tie("tree"), { minLength: 2, maxLength: 3 }).map((terms) => or(...terms)),
    ),
  }));
  fc.assert(
    fc.property(tree, (query) => void expect(parse(print(query)).query).toEqual(query)),
    { numRuns: 1000 },
  );
});

test("random input either parses or gets a QueryError", () => {
  const piece = fc.constantFrom(
    ...'()"\\ .:=~!<>*-,\n',
    "AND",
    "OR",
    "NOT",
    "jsonPayload",
    "severity",
    "log_id(",
    "NULL_VALUE",
    "__proto__",
    "x",
  );
  fc.assert(
    fc.property(
      fc.oneof(fc.string({ unit: piece, maxLength: 20 }), fc.string({ unit: "binary" })),
      (text) => {
        try {
          return typeof compile(parse(text).query)(entry) === "boolean";
        } catch (error) {
          return error instanceof QueryError;
        }
      },
    ),
    { numRuns: 5000 },
  );
});

test("a name pattern matches its names literally, in RE2 as in JavaScript, and can be read back", () => {
  const name = awkward.filter((text) => text !== "");
  fc.assert(
    fc.property(fc.array(name, { minLength: 1, maxLength: 3 }), name, (exact, other) => {
      const pattern = namePattern({ exact });
      expect(readNamePattern(pattern)).toEqual({ exact });
      for (const text of [...exact, other]) {
        const expected = exact.some((known) => known.toLowerCase() === text.toLowerCase());
        expect([regexTest(pattern)(text), regexTest(`(?:${pattern})`)(text)]).toEqual([expected, expected]);
      }
    }),
    { numRuns: 300 },
  );
});
