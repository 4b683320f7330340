import { PLACEHOLDER_REASON, type Target } from "../../accept/entry";
import { printable } from "../../util/escape";

const MOST_COMMENT_CHARACTERS = 160;

const PLAIN_TEXT = /^[a-z][\w./-]*$/i;
/** Words that some version of YAML reads as another type. */
const KEYWORD = /^(null|true|false|yes|no|on|off|y|n)$/i;
/** What `printable` lets through, but an accept file cannot hold as it is. */
const NOT_IN_FILE = /[\p{Surrogate}\uFEFF\uFFFD-\uFFFF]/gu;

/** One entry of an accept file, below a comment that says what it would accept. */
export function entryLines({ id, resource, stack }: Target, description: string): string[] {
  const lines = [`# ${escaped(shortened(description))}`, `- id: ${yamlText(id)}`];
  if (resource) lines.push(`  resource: ${yamlText(resource)}`);
  if (stack) lines.push(`  stack: ${yamlText(stack)}`);
  lines.push(`  reason: ${PLACEHOLDER_REASON}`);
  return lines;
}

function shortened(text: string): string {
  const characters = [...text];
  if (characters.length <= MOST_COMMENT_CHARACTERS) return text;
  return `${characters.slice(0, MOST_COMMENT_CHARACTERS).join("")}...`;
}

/** A JSON string is a YAML string too. */
function yamlText(text: string): string {
  return PLAIN_TEXT.test(text) && !KEYWORD.test(text) ? text : escaped(JSON.stringify(text));
}

function escaped(text: string): string {
  return printable(text).replace(NOT_IN_FILE, (char) => `\\u${char.charCodeAt(0).toString(16)}`);
}
