import { setImmediate as nextTurn } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { ApiError, notFound, PubSub, quote, SECOND_MS, Shutdown } from '#platform';
import type { Queue } from '../queue.entity.js';
import { arrivalsTopic, MessageStore } from '../store/message.store.js';
import { QueueLookupStore } from '../store/queue-lookup.store.js';
import type { Received } from '../store/receiving.store.js';
import { WaitList } from './wait-list.js';
import type { PollRequest } from './wait-list.js';

/** No notification is sent when a delay or a visibility timeout runs out, so queues are polled too. */
const POLL_MS = 0.5 * SECOND_MS;
const MAX_WAITING_PER_QUEUE = 2000;

/** Serves all receivers of a queue with one statement. No connection is held between statements. */
@Injectable()
export class LongPoller {
  private readonly waitLists = new Map<string, WaitList>();

  constructor(
    private readonly store: MessageStore,
    private readonly queueLookup: QueueLookupStore,
    private readonly pubSub: PubSub,
    private readonly shutdown: Shutdown,
  ) {}

  receive(queue: Queue, request: PollRequest): Promise<Received[]> {
    const waitList = this.waitLists.get(queue.id) ?? this.startPolling(queue);
    if (waitList.receivers.size >= MAX_WAITING_PER_QUEUE) {
      const message = `The queue ${quote(queue.name)} has its limit of ${MAX_WAITING_PER_QUEUE} receivers waiting. Try again shortly.`;
      throw new ApiError('RATE_LIMITED', message, { retry_after_seconds: 1 });
    }
    return new Promise((resolve, reject) => {
      const untilMs = performance.now() + request.waitSeconds * SECOND_MS;
      waitList.receivers.add({ ...request, untilMs, resolve, reject });
      waitList.freshQueue = queue;
      waitList.wake();
    });
  }

  private startPolling(queue: Queue): WaitList {
    const waitList = new WaitList();
    this.waitLists.set(queue.id, waitList);
    void this.pollWhileWaiting(queue, waitList);
    return waitList;
  }

  private async pollWhileWaiting(queue: Queue, waitList: WaitList): Promise<void> {
    const unsubscribe = this.pubSub.on(arrivalsTopic(queue), waitList.wake);
    try {
      let sleepMs = 0;
      do {
        // The other requests that this turn of the event loop has read join the list first.
        await nextTurn();
        await waitList.sleep(sleepMs);
        sleepMs = await this.poll(queue, waitList);
      } while (waitList.receivers.size > 0);
    } catch (error) {
      for (const receiver of waitList.receivers) receiver.reject(error);
    } finally {
      unsubscribe();
      this.waitLists.delete(queue.id);
    }
  }

  /** Resolves to how long to sleep before the next poll. */
  private async poll({ tenantId, id, name }: Queue, waitList: WaitList): Promise<number> {
    const queue = waitList.freshQueue ?? (await this.queueLookup.lookUp(tenantId, id));
    if (!queue) throw notFound('queue', name);
    waitList.freshQueue = undefined;

    const startedMs = performance.now();
    const receivers = waitList.nextReceivers();
    const batches = receivers.length > 0 ? await this.store.receive(queue, receivers) : [];
    receivers.forEach((receiver, at) => {
      if (batches[at]?.length) waitList.answer(receiver, batches[at]);
    });
    if (batches.every((batch) => batch.length > 0)) {
      waitList.wake();
      return 0;
    }

    // The queue is empty. Only a receiver whose wait had ended before this poll began is told so.
    let sleepMs = POLL_MS;
    for (const receiver of waitList.receivers) {
      const isOver = receiver.untilMs <= startedMs || this.shutdown.signal.aborted;
      if (isOver) waitList.answer(receiver, []);
      else sleepMs = Math.min(sleepMs, Math.ceil(receiver.untilMs - performance.now()));
    }
    return Math.max(sleepMs, 0);
  }
}
