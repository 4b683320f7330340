import type { Doubt } from "../../deployment/doubt";
import type { Sink } from "../../deployment/model";

export interface UnknownSink {
  readonly id: "cannot-evaluate";
  readonly cause: "sink";
  readonly doubt: Doubt;
}

/** A sink whose settings are not known must not pass for a sound one. */
export function unknownSink({ doubt }: Sink): UnknownSink[] {
  return doubt ? [{ id: "cannot-evaluate", cause: "sink", doubt }] : [];
}
