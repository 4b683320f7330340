import { readFileSync } from "node:fs";
import { join } from "node:path";
import { publicSurface } from "./support/surface";

// Lines of the fixture are promises to users. Add to it freely; never remove or change one.
test("no export, prop, flag, JSON key, finding, output or metric label is lost, and each new one is pinned", async () => {
  const promised = readFileSync(join(__dirname, "fixtures/public-surface.txt"), "utf8").trim().split("\n");
  const actual = await publicSurface();
  expect({
    removed: promised.filter((line) => !actual.includes(line)),
    unpinned: actual.filter((line) => !promised.includes(line)),
  }).toEqual({ removed: [], unpinned: [] });
});
