// Counts in steps.
class Counter {
  #total = 1_000n;
  add(größe) {
    this.#total += BigInt(größe?.step ?? 0x1F) / 2n; /* halved */
    return `${this.#total} of ${ { max: `${.5e3}` }.max }\n`;
  }
}
