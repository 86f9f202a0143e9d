const FIRST_SLOTS = 16;

/** Numbers names in the order that they come. With a million names, a Map takes several times the time and memory. */
export class NameIndex {
  readonly names: string[] = [];
  /** Open addressing. Each slot holds a hash, and its name's index plus one, so zero means free. */
  private slots = new Int32Array(2 * FIRST_SLOTS);

  find(name: string): number | undefined {
    const found = this.slots[this.slotOf(name, hashOf(name)) + 1];
    return found === 0 ? undefined : found - 1;
  }

  has(name: string): boolean {
    return this.find(name) !== undefined;
  }

  /** The name's index, which is a new one the first time. */
  add(name: string): number {
    const hash = hashOf(name);
    const slot = this.slotOf(name, hash);
    if (this.slots[slot + 1] !== 0) return this.slots[slot + 1] - 1;
    const count = this.names.push(name);
    this.slots[slot] = hash;
    this.slots[slot + 1] = count;
    if (4 * count > this.slots.length) this.grow();
    return count - 1;
  }

  private slotOf(name: string, hash: number): number {
    const { slots, names } = this;
    const mask = slots.length - 2;
    let slot = hash & mask;
    while (slots[slot + 1] !== 0 && (slots[slot] !== hash || names[slots[slot + 1] - 1] !== name))
      slot = (slot + 2) & mask;
    return slot;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(2 * old.length);
    for (let at = 0; at < old.length; at += 2) {
      if (old[at + 1] === 0) continue;
      let slot = old[at] & (this.slots.length - 2);
      while (this.slots[slot + 1] !== 0) slot = (slot + 2) & (this.slots.length - 2);
      this.slots[slot] = old[at];
      this.slots[slot + 1] = old[at + 1];
    }
  }
}

/** FNV-1a, with its high bits folded into the low ones that pick a slot. */
function hashOf(name: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < name.length; at++) hash = Math.imul(hash ^ name.charCodeAt(at), 0x01000193);
  return hash ^ (hash >>> 15);
}
