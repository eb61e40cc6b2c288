import { setImmediate as nextTurn } from 'node:timers/promises';

interface PendingItem<Item, Result> {
  item: Item;
  resolve(result: Result): void;
  reject(error: unknown): void;
}

export interface BatchLimit<Item> {
  maxWeight: number;
  /** By default each item weighs 1. */
  weigh?: (item: Item) => number;
}

/**
 * Lets concurrent callers share one statement and one commit. One batch runs at a time, and
 * whatever arrives meanwhile forms the next batch. So a lone caller waits for nobody, and no caller
 * gets a result from work that began before its call.
 */
export class Batcher<Item, Result> {
  private readonly waiting: PendingItem<Item, Result>[] = [];
  private isRunning = false;

  /** @param work resolves to one result for each item, in their order. */
  constructor(
    private readonly limit: BatchLimit<Item>,
    private readonly work: (items: Item[]) => Promise<Result[]>,
  ) {}

  add(item: Item): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ item, resolve, reject });
      if (this.isRunning) return;
      this.isRunning = true;
      void this.run();
    });
  }

  private async run(): Promise<void> {
    while (this.waiting.length > 0) {
      // Wait for the other requests that this turn of the event loop has read.
      await nextTurn();
      const batch = this.nextBatch();
      try {
        const results = await this.work(batch.map(({ item }) => item));
        batch.forEach((pending, at) => pending.resolve(results[at] as Result));
      } catch (error) {
        // The waiting items are rejected too. In an outage, each later batch would otherwise wait
        // out a timeout of its own.
        for (const pending of [...batch, ...this.waiting.splice(0)]) pending.reject(error);
      }
    }
    this.isRunning = false;
  }

  private nextBatch(): PendingItem<Item, Result>[] {
    let weight = 0;
    const over = this.waiting.findIndex(({ item }) => {
      weight += this.limit.weigh?.(item) ?? 1;
      return weight > this.limit.maxWeight;
    });
    return this.waiting.splice(0, over < 0 ? Infinity : Math.max(over, 1));
  }
}

/** A batcher for each key that is in use, for work that cannot be shared across keys. */
export class Batchers<Item, Result> {
  private readonly inUse = new Map<string, { batcher: Batcher<Item, Result>; callers: number }>();

  constructor(
    private readonly limit: BatchLimit<Item>,
    private readonly work: (items: Item[], key: string) => Promise<Result[]>,
  ) {}

  async add(key: string, item: Item): Promise<Result> {
    const entry = this.inUse.get(key) ?? {
      batcher: new Batcher(this.limit, (items: Item[]) => this.work(items, key)),
      callers: 0,
    };
    this.inUse.set(key, entry);
    entry.callers++;
    try {
      return await entry.batcher.add(item);
    } finally {
      if (--entry.callers === 0) this.inUse.delete(key);
    }
  }
}
