import { FINDINGS } from "../review/finding";
import { InputError } from "../util/input-error";
import { parseTime } from "../util/time";
import { nearest, suggest } from "../util/words";
import { isChangeId, PLACEHOLDER_REASON, targetKey, type Entry } from "./entry";
import { LineError, readYamlList, type Item } from "./yaml-list";

const KEYS = ["id", "reason", "until", "resource", "stack"];

const HAS_WORDS = /[\p{L}\p{N}]/u;
const NOTE_TO_SELF = /^\W*(todo|tbd|fixme)\W*$/i;

/** The entries of an accept file. A fault in any of them refuses the whole file. */
export function readAcceptFile(path: string): Entry[] {
  try {
    const entries = readYamlList(path).map(entryOf);
    refuseRepeats(entries);
    return entries;
  } catch (error) {
    if (error instanceof LineError) throw new InputError(`${path}, line ${error.line}: ${error.message}`);
    throw error;
  }
}

function entryOf(item: Item): Entry {
  for (const [key, { text, line }] of item.fields) {
    if (!KEYS.includes(key))
      throw new LineError(line, `${JSON.stringify(key)} is not a key of an entry. ${suggest(key, KEYS)}`);
    if (text === undefined) throw new LineError(line, `${key} must be text. Put it in double quotes.`);
  }
  return {
    id: idOf(item),
    resource: item.fields.get("resource")?.text || undefined,
    stack: item.fields.get("stack")?.text || undefined,
    reason: reasonOf(item),
    until: untilOf(item),
    line: item.line,
  };
}

/** A key's text without space around it. A key that is missing is empty, at the start of its entry. */
function valueOf(item: Item, key: string): { text: string; line: number } {
  const { text = "", line = item.line } = item.fields.get(key) ?? {};
  return { text: text.trim(), line };
}

function idOf(item: Item): string {
  const { text: id, line } = valueOf(item, "id");
  if (id === "") throw new LineError(line, "the entry has no id. Paste the lines that the command prints.");
  if (isChangeId(id)) {
    refusePlace(item);
    return id;
  }
  if (Object.hasOwn(FINDINGS, id)) return id;
  const guess = nearest(id, Object.keys(FINDINGS));
  const fix = guess ? `Did you mean "${guess}"?` : "Copy the whole id from the command's output.";
  throw new LineError(line, `${JSON.stringify(id)} is not the id of a change or a finding. ${fix}`);
}

/** A place on a change's entry would look as if it narrowed the entry. */
function refusePlace({ fields }: Item): void {
  for (const key of ["resource", "stack"]) {
    const field = fields.get(key);
    if (field)
      throw new LineError(field.line, `${key} is only for a finding: a change's id says where. Remove it.`);
  }
}

function reasonOf(item: Item): string {
  const { text, line } = valueOf(item, "reason");
  const reason = text.replace(/\s+/g, " ");
  if (!HAS_WORDS.test(reason)) {
    throw new LineError(
      line,
      'the entry has no reason. Say why this is acceptable, in double quotes if the text has a "#".',
    );
  }
  if (reason.toUpperCase().startsWith(PLACEHOLDER_REASON) || NOTE_TO_SELF.test(reason))
    throw new LineError(line, "the reason is still a placeholder. Replace it with why this is acceptable.");
  return reason;
}

function untilOf(item: Item): number | undefined {
  if (!item.fields.has("until")) return undefined;
  const { text, line } = valueOf(item, "until");
  const time = parseTime(text);
  if (!Number.isNaN(time)) return time;
  throw new LineError(
    line,
    `until is ${JSON.stringify(text)}, but it must be a date or a time, such as 2030-01-31 or 2030-01-31T18:00:00Z.`,
  );
}

function refuseRepeats(entries: readonly Entry[]): void {
  const firstLines = new Map<string, number>();
  for (const entry of entries) {
    const first = firstLines.get(targetKey(entry));
    if (first !== undefined)
      throw new LineError(
        entry.line,
        `this entry for ${entry.id} repeats the one at line ${first}. Keep one.`,
      );
    firstLines.set(targetKey(entry), entry.line);
  }
}
