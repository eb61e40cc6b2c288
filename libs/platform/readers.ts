/** Resolves to words for what is still reading the resource, if anything is. */
type ReaderCheck = (id: string) => Promise<string | undefined>;

/** What reads a resource for a while registers here, so that the resource is not deleted under it. */
export class Readers {
  private readonly checks: ReaderCheck[] = [];

  register(check: ReaderCheck): void {
    this.checks.push(check);
  }

  /** Call it with the resource locked. */
  async firstOf(id: string): Promise<string | undefined> {
    for (const check of this.checks) {
      const reader = await check(id);
      if (reader) return reader;
    }
    return undefined;
  }
}
