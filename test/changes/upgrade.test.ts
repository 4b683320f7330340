import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as lib from "../../lib";
import { cli } from "../support/cli";
import { RELEASED_PROGRAMS } from "../support/released-programs";
import { file } from "../support/scratch";
import { harmOfApplying } from "../support/second-apply";
import { jsonOf, newApp } from "../support/stacks";
import { describeWithTerraform } from "../support/terraform";
import { Workspace } from "../support/workspace";

// Users' state depends on this test. Each release with a new format adds a folder of fixtures; none may go.

describe.each(Object.keys(RELEASED_PROGRAMS))("the upgrade of the program %s from format 1", (name) => {
  const saved = join(__dirname, `../fixtures/format-1/${name}.tf.json`);
  const today = () => jsonOf(RELEASED_PROGRAMS[name](lib, newApp()));

  test("passes diff", async () => {
    const { code, stdout } = await cli(["diff", saved, file(today())]);
    expect({ code, stdout }).toMatchObject({ code: 0 });
  });

  describeWithTerraform("as Terraform applies it", () => {
    test("destroys and replaces nothing but waits, loses nothing, and is then done", async () => {
      const workspace = new Workspace();
      const released = JSON.parse(readFileSync(saved, "utf8"));
      // That release did not wait for service agents, so its first deploy could take a second apply.
      await workspace.apply(released);
      expect((await workspace.apply(released)).errors).toEqual([]);
      workspace.cloud.deliverEntries();

      const { planned } = await workspace.plan(today());
      expect(planned.filter((step) => /^(delete|replace) (?!time_sleep)/.test(step))).toEqual([]);
      expect(await harmOfApplying(workspace, today())).toEqual([]);
      expect(await workspace.plan(today())).toEqual({ planned: [], errors: [] });
    });
  });
});
