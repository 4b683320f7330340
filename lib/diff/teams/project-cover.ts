import { hasWildcard, matchesWildcard } from "../../util/wildcard";

/**
 * The ids and patterns among `projects` that no single one of the others covers. Only a wildcard matches a wildcard,
 * so a pattern that another matches has no project that the other lacks.
 */
export function notCoveredBy(others: readonly string[], projects: readonly string[]): string[] {
  const named = new Set(others);
  const patterns = others.filter(hasWildcard);
  return projects.filter(
    (project) => !named.has(project) && !patterns.some((pattern) => matchesWildcard(pattern, project)),
  );
}
