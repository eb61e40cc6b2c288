import { Injectable } from '@nestjs/common';
import { PubSub, pause, untilAnyAborts } from '#platform';
import type { FunctionContainer } from '../container.entity.js';
import { changedTopic, waitingTopic } from '../../function.entity.js';

/** Published when a function needs quota or capacity that the tenant's idle containers may hold. */
export const capacityNeededTopic = (tenantId: string): string => `functions-crowded:${tenantId}`;

/**
 * Lets one container's loop sleep until it is woken. A wake-up that comes earlier is not missed.
 */
export class ContainerWaiter {
  private wakeUp = new AbortController();
  isBusy = false;
  /** Another function needs capacity, so this container should not stay idle. */
  isCapacityNeeded = false;

  readonly wake = (): void => this.wakeUp.abort();

  async sleep(ms: number, signal: AbortSignal): Promise<void> {
    await untilAnyAborts([signal, this.wakeUp.signal], (any) => pause(ms, any));
    this.wakeUp = new AbortController();
  }
}

/**
 * The waiters of the containers that this worker serves. An invocation wakes only the oldest idle
 * container, so that it costs one transaction, and so that the others can reach their idle timeout.
 */
@Injectable()
export class ContainerWaiters {
  private readonly byFunction = new Map<
    string,
    { waiters: Set<ContainerWaiter>; unsubscribe: () => void }
  >();

  constructor(private readonly pubSub: PubSub) {
    pubSub.listen();
  }

  /** Gives the container a waiter for as long as `work` runs. */
  async withWaiter<T>(
    container: FunctionContainer,
    work: (waiter: ContainerWaiter) => Promise<T>,
  ): Promise<T> {
    const { functionId, tenantId } = container;
    const pool = this.byFunction.get(functionId) ?? {
      waiters: new Set(),
      unsubscribe: this.pubSub.on(waitingTopic(functionId), () => this.wakeOne(functionId)),
    };
    const waiter = new ContainerWaiter();
    this.byFunction.set(functionId, pool);
    pool.waiters.add(waiter);
    const subscriptions = [
      this.pubSub.on(changedTopic(functionId), waiter.wake),
      this.pubSub.on(capacityNeededTopic(tenantId), () => {
        waiter.isCapacityNeeded = true;
        waiter.wake();
      }),
    ];

    try {
      return await work(waiter);
    } finally {
      for (const unsubscribe of subscriptions) unsubscribe();
      pool.waiters.delete(waiter);
      if (pool.waiters.size > 0) {
        this.wakeOne(functionId);
      } else {
        pool.unsubscribe();
        this.byFunction.delete(functionId);
      }
    }
  }

  wakeOne(functionId: string): void {
    const waiters = [...(this.byFunction.get(functionId)?.waiters ?? [])];
    waiters.find(({ isBusy }) => !isBusy)?.wake();
  }
}
