import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

// Each folder of lib/ with the folders that it may import, besides util. The half that writes Terraform and the
// half that reads it meet only in the Terraform JSON.
const layers = {
  util: [],
  google: [],
  log: [],
  query: ["google", "log"],
  policy: ["google", "log", "query"],
  constructs: ["google", "log", "query", "policy"],
  deployment: ["google", "log", "query"],
  exports: ["log", "query"],
  replay: ["google", "log", "query", "deployment", "exports"],
  review: ["google", "log", "query", "deployment"],
  cli: ["google", "log", "query", "deployment", "exports", "replay", "review"],
  testing: ["log", "query", "constructs", "deployment", "exports", "replay"],
};

const importRules = Object.entries(layers).map(([layer, allowed]) => {
  const forbidden = Object.keys(layers).filter(
    (other) => other !== layer && other !== "util" && !allowed.includes(other),
  );
  const framework =
    layer === "constructs"
      ? {
          regex: "^@cdktf/provider-google(/lib)?$",
          message: "The root costs 3 s and 450 MB: import lib/<resource>.",
        }
      : { regex: "^(cdktf|constructs|@cdktf/.*)$", message: "Only lib/constructs imports the framework." };
  const direction = {
    regex: `^([.][.]/)+(${[...forbidden, "index"].join("|")})(/|$)|^[.][.]/?$`,
    message: `lib/${layer} may import only: ${allowed.join(", ") || "itself"}.`,
  };
  return {
    files: [`lib/${layer}/**`],
    rules: { "no-restricted-imports": ["error", { patterns: [framework, direction] }] },
  };
});

export default defineConfig(
  { ignores: ["dist", "cdktf.out", "coverage", "bench/out"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { rules: { "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true }] } },
  { files: ["*.js"], languageOptions: { sourceType: "commonjs" } },
  {
    files: ["lib/**"],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/no-empty-object-type": ["error", { allowInterfaces: "with-single-extends" }],
      "@typescript-eslint/explicit-module-boundary-types": "error",
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true }],
    },
  },
  importRules,
);
