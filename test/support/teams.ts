export const FOLDER = "456789012345";

export const channelsOf = (team) => ({ oncall: { email: `${team}@example.com` } });

export const manyProjects = (prefix, length) =>
  Array.from({ length }, (_, index) => `${prefix}-project-${index}`);

export const manyTeams = (length, projects = 2) =>
  Object.fromEntries(
    Array.from({ length }, (_, index) => `team-${index}`).map((team) => [
      team,
      { projects: manyProjects(team, projects), channels: channelsOf(team) },
    ]),
  );
