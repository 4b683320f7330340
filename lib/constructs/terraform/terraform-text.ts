import {
  DefaultTokenResolver,
  StringConcat,
  Token,
  Tokenization,
  type IResolveContext,
  type TerraformElement,
} from "cdktf";
import type { Construct } from "constructs";
import { hasToken, mapText } from "../../policy/parsing/tokens";
import { isObject, memoize } from "../../util/collections";
import { withCreationStacks } from "./creation-stacks";

/** A token that becomes a piece of Terraform template, past the reach of CDKTF's own scanning. */
function template(produce: (context: IResolveContext) => string): string {
  return Token.asString({ creationStack: [], resolve: produce });
}

// Before a token, CDKTF takes even an escaped "$${" for an open expression and strips the token's braces.
const ESCAPED_INTERPOLATION = template(() => "$${");
// A "$" directly before a token would escape it.
const DOLLAR = template(() => '${"$"}');

/** Text that Terraform passes on as it is, while its tokens still resolve. */
export function escapeText(text: string): string {
  if (!hasToken(text)) return text.replace(/([$%])\{/g, "$1$1{");
  return mapText(text, (literal) =>
    literal
      .replace(/\$\{|\$$/g, (found) => (found === "$" ? DOLLAR : ESCAPED_INTERPOLATION))
      .replaceAll("%{", "%%{"),
  );
}

/** A token for text that is worked out at synth, after the user's own code has run. */
export function atSynth(produce: () => string): string {
  // CDKTF resolves a token several times in one synth.
  const escape = memoize(escapeText);
  return template(() => escape(produce()));
}

/** A token for a Terraform expression over another token's value. `build` gets that value as a quoted string. */
export function expressionOver(token: string, build: (value: string) => string): string {
  return template((context) => `\${${build(`"${toQuotedTemplate(String(context.resolve(token)))}"`)}}`);
}

/** A token for one segment of a full name that only Terraform knows. */
export function segmentOf(name: string, index: number): string {
  return expressionOver(name, (value) => `element(split("/", ${value}), ${index})`);
}

const resolver = new DefaultTokenResolver(new StringConcat());

/** The text with each token as its Terraform expression, which unlike the token is the same in every synth. */
export function stableText(scope: Construct, text: string): string {
  if (!hasToken(text)) return text;
  // A token's resolver can be the user's code.
  return withCreationStacks(() => String(Tokenization.resolve(text, { scope, resolver, preparing: false })));
}

/** A copy of plain data with every string rewritten. */
export function mapStrings<Value>(value: Value, rewrite: (text: string) => string): Value {
  if (typeof value === "string") return rewrite(value) as Value;
  if (Array.isArray(value)) return value.map((item: unknown) => mapStrings(item, rewrite)) as Value;
  if (!isObject(value) || Tokenization.isResolvable(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, mapStrings(item, rewrite)]),
  ) as Value;
}

const HCL_ESCAPES: Readonly<Record<string, string>> = { '"': '\\"', "\\": "\\\\", "\n": "\\n", "\r": "\\r" };

/** A template as it must stand between quotes in HCL: its literal parts escaped, its expressions untouched. */
function toQuotedTemplate(text: string): string {
  const open: ("expression" | "string")[] = [];
  return text.replace(/\$\$\{|\$\{|[^]/g, (piece, at: number) => {
    const inside = open.at(-1);
    if (piece === "${" || (inside === "expression" && piece === "{")) open.push("expression");
    else if (inside === undefined) return HCL_ESCAPES[piece] ?? piece;
    else if (inside === "expression" && piece === "}") open.pop();
    else if (piece === '"' && !isEscaped(text, at)) {
      if (inside === "string") open.pop();
      else open.push("string");
    }
    return piece;
  });
}

function isEscaped(text: string, at: number): boolean {
  return text[at - 1] === "\\" && !isEscaped(text, at - 1);
}

/**
 * CDKTF's HCL renderer escapes neither backslashes nor quotes beside `${`, and adds a newline to
 * text of several lines. Handing it strings that are escaped already leaves the JSON as it is.
 */
export function repairHcl(element: TerraformElement): void {
  const original = element.toHclTerraform.bind(element) as () => unknown;
  element.toHclTerraform = (): unknown => {
    const resolved: unknown = Tokenization.resolve(original(), {
      scope: element,
      resolver,
      preparing: false,
    });
    const fragment = mapStrings(resolved, toQuotedTemplate) as HclFragment;
    unquoteTriggers(fragment);
    return fragment;
  };
}

interface HclFragment {
  readonly resource?: Record<string, Record<string, { lifecycle?: { replace_triggered_by?: unknown } }>>;
}

/** Terraform refuses a quoted `replace_triggered_by`. The renderer leaves text that starts with "[" as it is. */
function unquoteTriggers({ resource = {} }: HclFragment): void {
  for (const { lifecycle } of Object.values(resource).flatMap((named) => Object.values(named))) {
    if (Array.isArray(lifecycle?.replace_triggered_by))
      lifecycle.replace_triggered_by = `[${lifecycle.replace_triggered_by.join(", ")}]`;
  }
}
