/**
 * The identities of the entries so far. A `Set` of a million strings would take most of replay's
 * memory, so this keeps each entry's exact time and a 64-bit hash of its `insertId` in flat arrays.
 */
export class SeenEntries {
  private times = new Float64Array(1024).fill(NaN);
  private hashes = new Int32Array(2048);
  private size = 0;

  /** Adds an entry; false if it was there already. */
  add(insertId: string, time: number): boolean {
    let low = 0x811c9dc5 ^ time;
    let high = 0x9e3779b9 | 0;
    for (let index = 0; index < insertId.length; index++) {
      const char = insertId.charCodeAt(index);
      low = Math.imul(low ^ char, 0x01000193);
      high = Math.imul(((high << 5) | (high >>> 27)) ^ char, 0x85ebca6b);
    }
    if (this.size * 4 >= this.times.length * 3) this.grow();
    return this.insert(time, low, high);
  }

  private insert(time: number, low: number, high: number): boolean {
    const { times, hashes } = this;
    const mask = times.length - 1;
    const mixed = Math.imul(low ^ (low >>> 16), 0x7feb352d) ^ high;
    let slot = (mixed ^ (mixed >>> 15)) & mask;
    for (; !Number.isNaN(times[slot]); slot = (slot + 1) & mask) {
      if (times[slot] === time && hashes[2 * slot] === low && hashes[2 * slot + 1] === high) return false;
    }
    times[slot] = time;
    hashes[2 * slot] = low;
    hashes[2 * slot + 1] = high;
    this.size++;
    return true;
  }

  private grow(): void {
    const { times, hashes } = this;
    this.times = new Float64Array(times.length * 2).fill(NaN);
    this.hashes = new Int32Array(hashes.length * 2);
    this.size = 0;
    times.forEach((time, slot) => {
      if (!Number.isNaN(time)) this.insert(time, hashes[2 * slot] ?? 0, hashes[2 * slot + 1] ?? 0);
    });
  }
}
