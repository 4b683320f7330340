import type { Sink } from "../../deployment/model";

export interface SinkDisabled {
  readonly id: "sink-disabled";
}

export function sinkDisabled({ disabled }: Sink): SinkDisabled[] {
  return disabled ? [{ id: "sink-disabled" }] : [];
}
