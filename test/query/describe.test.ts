import { FIELDS } from "../../lib/log/fields";
import { inProjects, someInside, someOutside } from "../../lib/query/access-queries";
import { describeFilter } from "../../lib/query/describe";
import { and, not, or } from "../../lib/query/tree";

const letters = [..."abcdefghijklmnopqrst"];

test.each([
  ["the project is a, b, c or 17 others", inProjects(letters)],
  ["the project is not a, b, c or 17 others", not(inProjects(letters))],
  ["the product is a, b, c or 17 others", someInside(FIELDS.product, { exact: letters })],
  ['the resource contains "a", "b", "c" or 17 others', someInside(FIELDS.resource, { anywhere: letters })],
  [
    "the reason is missing or other than a, b, c or 17 others",
    someOutside(FIELDS.reason, { exact: letters }),
  ],
  ["the project is a, b, c or 1 other", inProjects(letters.slice(0, 4))],
  ["the project is a, b or c", inProjects(letters.slice(0, 3))],
])("with at most three values, a filter reads: %s", (words, filter) => {
  expect(describeFilter(filter, 3)).toBe(` where ${words}`);
});

test("lists inside other conditions are cut short too", () => {
  const countries = someInside(FIELDS.country, { exact: ["DE", "FR", "NO"] });
  const resources = someInside(FIELDS.resource, { anywhere: ["x"] });
  expect(describeFilter(or(resources, and(countries, inProjects(letters))), 1)).toBe(
    ' where the resource contains "x" or (the country is DE or 2 others and the project is a or 19 others)',
  );
});

test("every value is named unless a limit is given", () => {
  expect(describeFilter(inProjects(letters))).toBe(
    " where the project is a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s or t",
  );
});
