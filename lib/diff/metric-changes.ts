import { keepsAddress, locate, pairUp, type Located, type Side } from "./change";

/** Metrics that Terraform would replace. What they count is compared through their alerts. */
export function metricChanges({ monitoring: before }: Side, { monitoring: after }: Side): Located[] {
  const { pairs, lost } = pairUp(before.metrics, after.deployment.metrics, [
    ({ project, name }) => `${project} ${name}`,
    ({ stack, address }) => `${stack} ${address}`,
  ]);
  return [
    ...lost.flatMap((metric) =>
      locate(metric, [
        {
          effect: "neutral",
          message: `This deletes the metric ${metric.name} with its history. A metric that replaces it starts empty.`,
        },
      ]),
    ),
    ...pairs.flatMap(([old, fresh]) => {
      const replaces = `This replaces the metric ${old.name}`;
      if (old.name !== fresh.name || old.project !== fresh.project) {
        return locate(fresh, [
          {
            effect: "neutral",
            message: `${replaces} with ${fresh.name}, which starts empty.${old.name === fresh.name ? "" : " The provider leaves the old one behind."}`,
          },
        ]);
      }
      if (old.descriptor !== fresh.descriptor) {
        return locate(fresh, [
          {
            effect: "weakens",
            message: `${replaces}, as its labels change. Its history is lost, and the apply fails while a policy uses it.`,
          },
        ]);
      }
      return keepsAddress(old, fresh)
        ? []
        : locate(fresh, [
            { effect: "neutral", message: `${replaces}, as its address changes. Add a moved block.` },
          ]);
    }),
  ];
}
