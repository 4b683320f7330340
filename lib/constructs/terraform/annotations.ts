import { Annotations } from "cdktf";
import type { Construct } from "constructs";
import { WARNING_PREFIX } from "../../google/generated-names";
import { printRemark } from "../../policy/parsing/remark";
import type { WithWarnings } from "../../policy/parsing/warnings";

/** The construct's path as its user wrote it. */
export function pathOf(scope: Construct): string {
  return scope.node.path.replaceAll(/\/Default(?=\/|$)/g, "");
}

export function warn(scope: Construct, message: string): void {
  Annotations.of(scope).addWarning(WARNING_PREFIX + message);
}

/** Gives the warnings of the resolved pieces that a construct builds. */
export function warnOf(scope: Construct, ...pieces: readonly (WithWarnings | undefined)[]): void {
  for (const warning of pieces.flatMap((piece) => piece?.warnings ?? [])) warn(scope, printRemark(warning));
}
