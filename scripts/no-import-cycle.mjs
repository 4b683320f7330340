// An ESLint rule that refuses import cycles. The published ones pass over `import type`, and a cycle of types
// makes two files as hard to read apart as any other.
import { existsSync, readFileSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import ts from "typescript";

function resolveImport(file, specifier) {
  const target = `${resolve(dirname(file), specifier)}.ts`;
  return specifier.startsWith(".") && existsSync(target) ? target : undefined;
}

const importsByFile = new Map();

function importsOf(file) {
  const text = readFileSync(file, "utf8");
  if (importsByFile.get(file)?.text !== text) {
    const specifiers = ts.preProcessFile(text).importedFiles.map(({ fileName }) => fileName);
    importsByFile.set(file, { text, files: specifiers.flatMap((name) => resolveImport(file, name) ?? []) });
  }
  return importsByFile.get(file).files;
}

/** The chain of imports from one file to another, if there is one. */
function chainBetween(from, to, visited) {
  if (from === to) return [to];
  if (visited.has(from)) return undefined;
  visited.add(from);
  for (const next of importsOf(from)) {
    const rest = chainBetween(next, to, visited);
    if (rest) return [from, ...rest];
  }
  return undefined;
}

export default {
  meta: { type: "problem", messages: { cycle: "This import leads back here: {{chain}}." } },
  create({ filename, cwd, report }) {
    const visited = new Set();
    const check = (node) => {
      const target = node.source && resolveImport(filename, node.source.value);
      const chain = target && chainBetween(target, filename, visited);
      if (chain)
        report({
          node,
          messageId: "cycle",
          data: { chain: chain.map((file) => relative(cwd, file)).join(" → ") },
        });
    };
    return { ImportDeclaration: check, ExportNamedDeclaration: check, ExportAllDeclaration: check };
  },
};
