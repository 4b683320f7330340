import type { Edit } from "./edits";

/** Words in the name of an argument that holds a secret, in any provider. */
const SECRET_WORDS =
  /token|secret|passw|credential|private|sensitive|conn_str|auth|header|environment|_key$|^key$|endpoint|certificate|address/i;

/** Arguments with such a word whose value is known to be no secret. */
const PUBLIC_PATTERNS = /(^|\.)(email_address|labels\.key|oidc_token\.\w+)$/;

/** Whether the values of an edit must not be shown. */
export function isSecret({ fresh, pattern, isSensitive }: Edit): boolean {
  if (isSensitive || pattern === "labels.url") return true;
  // Nothing says what a variable, a local or another module's input is for.
  if (fresh.type === "variable") return pattern.startsWith("default");
  if (fresh.type === "local") return true;
  if (fresh.type === "module") return pattern !== "source" && pattern !== "version";
  if (PUBLIC_PATTERNS.test(pattern)) return false;
  return pattern.split(".").some((key) => SECRET_WORDS.test(key));
}
