import "./require-peers";
import { TerraformStack, Testing } from "cdktf";
import type { IConstruct } from "constructs";

export type Synthesizable = IConstruct;

/** The Terraform JSON of every stack in or around a construct, by stack name, without writing a file. */
export function synthesize(construct: IConstruct): Map<string, unknown> {
  const inside = construct.node.findAll().filter((child) => TerraformStack.isStack(child));
  const stacks = inside.length > 0 ? inside : [TerraformStack.of(construct)];
  return new Map(
    stacks.map((stack) => {
      // This runs the aspects and validations, as a real synth does.
      Testing.synth(stack, true);
      stack.prepareStack();
      return [stack.node.id, stack.toTerraform()];
    }),
  );
}
