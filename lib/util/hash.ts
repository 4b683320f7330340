import { createHash } from "node:crypto";

/** A hash of eight hex digits. Addresses and cloud names hold these, so the function can never change. */
export function shortHash(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 8);
}
