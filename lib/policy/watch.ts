import { inProjects, originatesIn } from "../query/access-queries";
import { LIMITS } from "../google/limits";
import { print } from "../query/print";
import { ALWAYS, and, not, source, type Query } from "../query/tree";
import { groupBy, isObject, unique } from "../util/collections";
import { formatNumber, listOf } from "../util/words";
import type { Checker } from "./checker";
import { numericId, projectId } from "./identifiers";
import { list } from "./schemas";
import { hasToken } from "./tokens";

/** What to watch. Ids can be given bare or as `organizations/123`, `folders/456` and `projects/acme-prod`. */
export interface Watch {
  /** An organization, with all its folders and projects. */
  readonly organization?: string;
  /** Folders, with everything below them. */
  readonly folders?: readonly string[];
  /** Projects, by id. */
  readonly projects?: readonly string[];
  /**
   * Projects below the organization or folders that are left out.
   *
   * @default none
   */
  readonly excludeProjects?: readonly string[];
}

export interface Source {
  readonly kind: "organization" | "folder" | "project";
  readonly id: string;
  /** Whether it is the monitoring project itself. */
  readonly isHome?: boolean;
}

/** Where entries come from. */
export interface Watched {
  readonly sources: readonly Source[];
  readonly excluded: readonly string[];
}

export function parentName({ kind, id }: Source): string {
  return `${kind}s/${id}`;
}

const watchShape = {
  organization: numericId("organization").optional(),
  folders: list(numericId("folder")).optional(),
  projects: list(projectId).optional(),
  excludeProjects: list(projectId).optional(),
};

/** Without `watch`, the one source is the project itself. */
export function checkWatch(check: Checker, input: unknown, project: string | undefined): Watched {
  if (input === undefined) return itself(project);
  const { organization, folders = [], projects = [], excludeProjects = [] } = check.fields(watchShape, input);
  const sources: Source[] = [
    ...(organization ? [{ kind: "organization" as const, id: organization }] : []),
    ...folders.map((id) => ({ kind: "folder" as const, id })),
    ...projects.map((id) => ({ kind: "project" as const, id, isHome: id === project })),
  ];
  const excluded = unique(excludeProjects).sort();
  if (!isObject(input) || check.hasFault(...Object.keys(watchShape))) return { sources, excluded };

  if (sources.length === 0)
    check.fault(
      "names nothing. Give organization, folders or projects, or remove it to watch the project itself.",
    );
  for (const [name, same] of groupBy(sources, parentName)) {
    if (same.length > 1) check.fault(`lists ${name} ${same.length} times. Remove the repeats.`);
  }
  const exclusions = check.at("excludeProjects");
  if (excluded.length > 0 && !organization && folders.length === 0)
    exclusions.fault("applies only below an organization or folder. Remove it.");
  for (const id of excluded.filter((id) => projects.includes(id)))
    exclusions.fault(`has ${id}, which projects also lists. Keep one of the two.`);
  if (excluded.length > 0 && print(inProjects(excluded)).length > LIMITS.loggingFilterCharacters) {
    exclusions.fault(
      `does not fit a filter of ${formatNumber(LIMITS.loggingFilterCharacters)} characters. Watch the folders that you want instead.`,
    );
  }
  return { sources, excluded };
}

export function warnOfOverlap(check: Checker, { sources }: Watched): void {
  const kinds = [...groupBy(sources, ({ kind }) => `${kind}s`).keys()];
  if (kinds.length > 1) {
    check.warn(
      `mixes ${listOf(kinds)}, which may overlap. An access under two sources is counted twice: keep only the outer one.`,
    );
  } else if (kinds[0] === "folders" && sources.length > 1) {
    check.warn(
      "has several folders. If one lies inside another they overlap, and its accesses are counted twice.",
    );
  }
}

/** The entries that can come from the sources, as far as synth can tell. */
export function scopeOf({ sources, excluded }: Watched): Query {
  const kinds = sources.map(({ kind }) => kind);
  const notExcluded = not(inProjects(excluded.filter((id) => !hasToken(id))));
  if (kinds.includes("organization")) return notExcluded;
  if (kinds.includes("folder")) return and(notExcluded, not(originatesIn("organizations")));
  if (sources.some(({ id }) => hasToken(id))) return originatesIn("projects");
  return sources.length > 0 ? source(...sources.map(parentName)) : ALWAYS;
}

/** The entries that a project sees by itself. */
export function localScope(project: string | undefined): Query {
  return scopeOf(itself(project));
}

function itself(project: string | undefined): Watched {
  return { sources: project ? [{ kind: "project", id: project, isHome: true }] : [], excluded: [] };
}
