import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

const folders = [];

export function scratch() {
  folders.push(mkdtempSync(join(tmpdir(), "access-transparency-")));
  return folders.at(-1);
}

export function removeScratch() {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
}

/** Writes text or bytes as they are, and anything else as JSON. */
export function file(content, name = "file.json", folder = scratch()) {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(
    path,
    typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content),
  );
  return path;
}
