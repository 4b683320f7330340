// Compiles lib/ to dist/. tsc writes the declarations. swc writes the code, because it can put off each
// package's `require` until first use: a stack then loads only the provider classes that it has.
import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import process from "node:process";
import { transformFileSync } from "@swc/core";

rmSync("dist", { recursive: true, force: true });
const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
execFileSync(process.execPath, [tsc, "-p", "tsconfig.build.json"], { stdio: "inherit" });

for (const file of readdirSync("lib", { recursive: true }).filter((name) => name.endsWith(".ts"))) {
  const { code } = transformFileSync(join("lib", file), {
    jsc: { target: "es2022", parser: { syntax: "typescript" } },
    module: { type: "commonjs", lazy: true, importInterop: "none", exportInteropAnnotation: true },
  });
  writeFileSync(join("dist", file.replace(/ts$/, "js")), code);
}
chmodSync("dist/cli/main.js", 0o755);
