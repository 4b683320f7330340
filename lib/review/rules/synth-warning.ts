import type { SynthWarning } from "../../deployment/model";

export interface RepeatedWarning {
  readonly id: "synth-warning";
  /** As the construct wrote it. */
  readonly message: string;
}

/** A reviewer does not see the output of synth, so its warnings are repeated. */
export function synthWarning({ message }: SynthWarning): RepeatedWarning[] {
  return [{ id: "synth-warning", message }];
}
