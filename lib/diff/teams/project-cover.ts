// The solver cannot prove much about patterns, so the projects of a team are compared as lists.

import { regexTest } from "../../query/regex";

/** The ids and patterns among `projects` that no single one of the others covers. */
export function notCoveredBy(others: readonly string[], projects: readonly string[]): string[] {
  const named = new Set(others);
  const patterns = others.filter((other) => other.includes("*")).map(coverTest);
  return projects.filter((project) => !named.has(project) && !patterns.some((covers) => covers(project)));
}

/** Only a star matches a star, so a pattern that passes has no project that this one lacks. */
function coverTest(pattern: string): (project: string) => boolean {
  return regexTest(`^${pattern.replaceAll(".", "[.]").replaceAll("*", ".*")}$`);
}
