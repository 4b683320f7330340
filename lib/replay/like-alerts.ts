import { generalize } from "../deployment/generalize";
import { groupBy, unique } from "../util/collections";
import { structureKey } from "../util/structure";
import type { AlertDefinition, AlertOutcome } from "./outcome";

/** One alert in all the stacks that define it alike, with their totals. */
export interface AlertGroup {
  /** In a group of several, resource names hold `PROJECT` and `HASH` for what differs from stack to stack. */
  readonly definition: AlertDefinition;
  /** One for each stack. */
  readonly members: readonly AlertOutcome[];
  readonly matched: number;
  readonly incidentCount: number;
  /** Whether this is how most stacks have the alert. Any other group of the same name is an exception. */
  readonly isUsual: boolean;
  /** For a usual group, the stacks that have no alert of its name at all. */
  readonly stacksWithout: readonly string[];
}

/** Groups like alerts across stacks. The groups of one name stand together, the largest first. */
export function groupLikeAlerts(alerts: readonly AlertOutcome[]): AlertGroup[] {
  const stacks = unique(alerts.map(({ stack }) => stack));
  const byName = groupBy(alerts, ({ definition }) => definition.name);
  return [...byName.values()].flatMap((namesakes) => {
    const variants = variantsOf(namesakes).sort((a, b) => b.length - a.length);
    return variants.map((members) => {
      const [first] = members;
      const isUsual = members.length > stacks.length / 2;
      return {
        definition: members.length > 1 ? generalize(first.definition, first.project) : first.definition,
        members,
        matched: members.reduce((sum, { matched }) => sum + matched, 0),
        incidentCount: members.reduce((sum, { incidents }) => sum + incidents.length, 0),
        isUsual,
        stacksWithout: isUsual ? stacksWithout(namesakes, stacks) : [],
      };
    });
  });
}

function variantsOf(namesakes: readonly AlertOutcome[]): [AlertOutcome, ...AlertOutcome[]][] {
  // Two monitors in one stack can have like alerts. The first of each stack go together, then the second.
  const occurrences = new Map<string, number>();
  const variants = groupBy(namesakes, ({ definition, project, stack }) => {
    const likeness = structureKey(generalize(definition, project));
    const inStack = `${stack} ${likeness}`;
    const occurrence = (occurrences.get(inStack) ?? 0) + 1;
    occurrences.set(inStack, occurrence);
    return `${occurrence} ${likeness}`;
  });
  return [...variants.values()];
}

function stacksWithout(namesakes: readonly AlertOutcome[], stacks: readonly string[]): string[] {
  const having = new Set(namesakes.map(({ stack }) => stack));
  return stacks.filter((stack) => !having.has(stack));
}
