/** Counts how much each key has in use. A key with nothing in use takes no memory. */
export class UsageCounter {
  private readonly amounts = new Map<string, number>();

  of(key: string): number {
    return this.amounts.get(key) ?? 0;
  }

  /** Counts `amount` until the returned function is called. */
  hold(key: string, amount = 1): () => void {
    this.add(key, amount);
    return () => this.add(key, -amount);
  }

  private add(key: string, change: number): void {
    const amount = this.of(key) + change;
    if (amount > 0) this.amounts.set(key, amount);
    else this.amounts.delete(key);
  }
}
