import { cached } from "../util/collections";
import { HOUR } from "../util/time";
import type { Timeline } from "./outcome";

const BLOCK_BITS = 10;
const BLOCK_HOURS = 1 << BLOCK_BITS;

const newBlock = (): Uint32Array => new Uint32Array(BLOCK_HOURS);

/** Counts accesses by hour. The hours lie in arrays of 1,024, which is quicker than a map of single hours. */
export class HourCounter {
  private readonly blocks = new Map<number, Uint32Array>();

  add(time: number): void {
    const hour = Math.floor(time / (HOUR * 1000));
    const block = cached(this.blocks, hour >> BLOCK_BITS, newBlock);
    const index = hour & (BLOCK_HOURS - 1);
    block[index] = (block[index] ?? 0) + 1;
  }

  result(): Timeline {
    const timeline = new Map<number, number>();
    for (const [blockNumber, block] of this.blocks) {
      block.forEach((count, index) => {
        if (count > 0) timeline.set(blockNumber * BLOCK_HOURS + index, count);
      });
    }
    return timeline;
  }
}
