/** A stretch of time in milliseconds since 1970, which includes its start and not its end. Either can be open. */
export interface Period {
  readonly since?: number;
  readonly until?: number;
}

export function isWithin({ since = -Infinity, until = Infinity }: Period, time: number): boolean {
  return since <= time && time < until;
}
