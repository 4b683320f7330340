import { formatNumber } from "../util/words";
import type { Streams } from "./command";

const INTERVAL_MS = 500;
const CLEAR_LINE = "\r\x1b[K";

/** Shows on a terminal how many entries have been read while `work` runs. */
export async function withProgress(
  { stderr }: Streams,
  count: () => number,
  work: () => Promise<void>,
): Promise<void> {
  if (!stderr.isTTY) return work();
  const timer = setInterval(
    () => stderr.write(`${CLEAR_LINE}${formatNumber(count())} entries read`),
    INTERVAL_MS,
  );
  try {
    await work();
  } finally {
    clearInterval(timer);
    stderr.write(CLEAR_LINE);
  }
}
