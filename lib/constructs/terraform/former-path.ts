import { TerraformStack } from "cdktf";
import { Construct } from "constructs";
import { pathOf } from "./annotations";

/** Where a monitor stands, or stood. */
export interface Placement {
  /** The ids from the app down to the stack. */
  readonly stack: readonly string[];
  /** The ids from the stack down to the monitor. They are empty for the stack class. */
  readonly inStack: readonly string[];
}

const formerPlacements = new WeakMap<Construct, Placement>();

function idsOf(path: string): string[] {
  return path.split("/").filter((id) => id !== "" && id !== "Default");
}

/** A path does not say where its stack ends, unless a double slash marks it. Today's stack is the guide. */
function stackDepthIn(formerPath: string, stack: TerraformStack): number {
  const [marked = "", rest] = formerPath.split("//");
  if (rest !== undefined) return idsOf(marked).length;
  const former = idsOf(formerPath);
  const current = idsOf(stack.node.path);
  if (current.every((id, index) => id === former[index])) return current.length;
  if (former.includes(stack.node.id)) return former.indexOf(stack.node.id) + 1;
  return Math.min(current.length, former.length);
}

/** Makes a monitor, and all that is built below it from now on, keep the addresses and names of a former path. */
export function keepFormerPath(monitor: Construct, formerPath: string): void {
  const ids = idsOf(formerPath);
  const depth = stackDepthIn(formerPath, TerraformStack.of(monitor));
  formerPlacements.set(monitor, { stack: ids.slice(0, depth), inStack: ids.slice(depth) });
}

/** The placement from which a monitor's addresses and names are made. */
export function placementOf(monitor: Construct): Placement {
  const former = formerPlacements.get(monitor);
  if (former) return former;
  const stack = idsOf(TerraformStack.of(monitor).node.path);
  return { stack, inStack: idsOf(monitor.node.path).slice(stack.length) };
}

/** The path from which a construct's cloud names are made. */
export function namingPath(scope: Construct): string {
  const former = formerPlacements.get(scope);
  return former ? [...former.stack, ...former.inStack].join("/") : pathOf(scope);
}

/** The logical id that a construct had under its monitor's former path; `undefined` if there is no such path. */
export function formerLogicalId(construct: Construct): string | undefined {
  const { scopes } = construct.node;
  const monitor = scopes.findLast((scope) => formerPlacements.has(scope));
  if (!monitor) return undefined;
  const below = scopes.slice(scopes.indexOf(monitor) + 1).map((scope) => scope.node.id);

  // The stack works the id out itself, from a detached chain of constructs with the former ids.
  let twin = new Construct(undefined as never, "Default");
  for (const id of [...placementOf(monitor).inStack, ...below]) twin = new Construct(twin, id);
  return TerraformStack.of(construct).getLogicalId(twin.node);
}
