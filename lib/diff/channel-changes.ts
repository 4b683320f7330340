import { enabledChannels } from "../deployment/alert-parts";
import type { Alert, Channel } from "../deployment/model";
import { structureKey } from "../util/structure";
import type { Verdict } from "./change";
import type { AlertSubject } from "./facts/shapes";
import type { NamedChannel } from "./facts/alerts";
import { pairUp } from "./pair-up";

/** Whom an alert newly notifies, and whom it no longer does. */
export function channelChanges(subject: AlertSubject, old: Alert, fresh: Alert): Verdict[] {
  const { pairs, removed, added } = pairUp(enabledChannels(old), enabledChannels(fresh), [
    ({ identity }) => identity,
    ({ name, target }) => (target.kind === "secret" ? structureKey([name, target]) : undefined),
  ]);

  const verdicts: Verdict[] = [];
  if (removed.length > 0) {
    const isSilenced = enabledChannels(fresh).length === 0;
    verdicts.push({
      effect: "weakens",
      fact: { kind: "channels-removed", subject, channels: removed.map(named), isSilenced },
    });
  }
  if (added.length > 0)
    verdicts.push({
      effect: "strengthens",
      fact: { kind: "channels-added", subject, channels: added.map(named) },
    });
  for (const [before, after] of pairs) {
    if (before.identity !== after.identity)
      verdicts.push({ effect: "undecided", fact: { kind: "channel-secret", channel: after.name } });
  }
  return verdicts;
}

function named({ name, target }: Channel): NamedChannel {
  return { name, target };
}
