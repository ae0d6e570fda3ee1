const WORDS = 4;

/**
 * The numbers of short strings, such as most words. Each is packed into three 32-bit words, which stand in its slot, so
 * a lookup reads one place in memory. Strings are packed into numbered places, so that many can wait to be looked up.
 */
export class ShortKeys {
  size = 0;
  /** Open addressing. A slot is a packed string, and then its number plus one. */
  private slots = new Int32Array(8 * WORDS);
  private shift = 29;
  /** For each place, a packed string and then its hash. */
  private packed = new Int32Array(WORDS);

  get byteLength(): number {
    return this.slots.byteLength;
  }

  reserve(places: number): void {
    this.packed = new Int32Array(places * WORDS);
  }

  /**
   * False unless it has at most eleven characters of Latin-1, or five of any kind. The characters are shifted in behind
   * a 1, or a 2 if they are wide, so no two strings are packed alike.
   */
  pack(text: string, place: number): boolean {
    const { length } = text;
    if (length > 11) return false;
    let a = 0;
    let b = 0;
    let c = 1;
    for (let i = 0; i < length; i++) {
      const code = text.charCodeAt(i);
      if (code > 0xff) return this.packWide(text, place);
      a = (a << 8) | (b >>> 24);
      b = (b << 8) | (c >>> 24);
      c = (c << 8) | code;
    }
    return this.put(place, a, b, c);
  }

  /** Reads the slot that a packed string belongs in, so that the processor fetches it. */
  touch(place: number): number {
    return this.slots[(this.packed[place * WORDS + 3] >>> this.shift) * WORDS + 3];
  }

  /** The number of a packed string. A new one gets `next`, unless that is -1. */
  numberOf(place: number, next: number): number {
    const { slots, packed } = this;
    const at = place * WORDS;
    const a = packed[at];
    const b = packed[at + 1];
    const c = packed[at + 2];
    for (let slot = (packed[at + 3] >>> this.shift) * WORDS; ; slot = (slot + WORDS) & (slots.length - 1)) {
      if (((slots[slot] ^ a) | (slots[slot + 1] ^ b) | (slots[slot + 2] ^ c)) === 0) return slots[slot + 3] - 1;
      if (slots[slot + 3] === 0) return next < 0 ? next : this.insert(slot, at, next);
    }
  }

  private packWide(text: string, place: number): boolean {
    if (text.length > 5) return false;
    let a = 0;
    let b = 0;
    let c = 2;
    for (let i = 0; i < text.length; i++) {
      a = (a << 16) | (b >>> 16);
      b = (b << 16) | (c >>> 16);
      c = (c << 16) | text.charCodeAt(i);
    }
    return this.put(place, a, b, c);
  }

  private put(place: number, a: number, b: number, c: number): boolean {
    const { packed } = this;
    const at = place * WORDS;
    packed[at] = a;
    packed[at + 1] = b;
    packed[at + 2] = c;
    packed[at + 3] = hashOf(a, b, c);
    return true;
  }

  private insert(slot: number, at: number, number: number): number {
    const { slots, packed } = this;
    for (let word = 0; word < 3; word++) slots[slot + word] = packed[at + word];
    slots[slot + 3] = number + 1;
    if (++this.size * 2 * WORDS > slots.length) this.grow();
    return number;
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(old.length * 2));
    this.shift--;
    for (let from = 0; from < old.length; from += WORDS) {
      if (old[from + 3] === 0) continue;
      let slot = (hashOf(old[from], old[from + 1], old[from + 2]) >>> this.shift) * WORDS;
      while (slots[slot + 3] !== 0) slot = (slot + WORDS) & (slots.length - 1);
      for (let word = 0; word < WORDS; word++) slots[slot + word] = old[from + word];
    }
  }
}

function hashOf(a: number, b: number, c: number): number {
  const mixed = Math.imul(a, 0x2c1b3c6d) ^ Math.imul(b ^ (b >>> 17), 0x297a2d39) ^ Math.imul(c, 0x85ebca6b);
  return Math.imul(mixed ^ (mixed >>> 15), 0x9e3779b1);
}
