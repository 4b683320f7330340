import type { CoverageCell, CoverageRow } from "../../review/summary/coverage";

export function describeCoverageRow(row: CoverageRow): Record<keyof CoverageRow, string> {
  return {
    reason: row.reason ?? "(no reason)",
    reading: describeCell(row.reading),
    changing: describeCell(row.changing),
  };
}

/** `WARNING`, or `WARNING, some ERROR` if some accesses reach a higher severity than all do. */
function describeCell({ always, sometimes }: CoverageCell): string {
  const least = always ?? "nobody";
  return sometimes === undefined || sometimes === always ? least : `${least}, some ${sometimes}`;
}
