import { setImmediate as nextTurn } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { ApiError, PubSub, notFound, quote, SECOND_MS, Shutdown } from '#platform';
import type { Queue } from './queue.entity.js';
import type { Want } from './store/deal.js';
import { Directory } from './store/directory.js';
import { arrivalsTopic, MessageStore } from './store/message-store.js';
import type { Received } from './store/taking.js';

/** No ring tells of a delay or a visibility timeout that has run out. */
const POLL_MS = 0.5 * SECOND_MS;
const MAX_MESSAGES_PER_TAKE = 100;
const MAX_WAITING_PER_QUEUE = 2000;

export interface Ask extends Want {
  waitSeconds: number;
  /** Whether the caller has hung up. Nothing is taken for one who has. */
  hasLeft(): boolean;
}

interface Receiver extends Ask {
  untilMs: number;
  resolve(hand: Received[]): void;
  reject(error: unknown): void;
}

/** This process's receivers at one queue, in order of arrival. */
class Line {
  readonly receivers = new Set<Receiver>();
  /** The queue as a receiver has found it since the last take, which saves looking it up. */
  fresh?: Queue;
  private isStirred = false;
  private endRest?: () => void;

  readonly stir = (): void => {
    this.isStirred = true;
    this.endRest?.();
  };

  /** Ends at once if the line was stirred since the rest before. */
  async rest(ms: number): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    if (!this.isStirred) {
      await new Promise<void>((resolve) => {
        this.endRest = resolve;
        timer = setTimeout(resolve, ms);
      });
    }
    clearTimeout(timer);
    this.isStirred = false;
  }

  answer(receiver: Receiver, hand: Received[]): void {
    this.receivers.delete(receiver);
    receiver.resolve(hand);
  }

  /** The first, as far as one take serves them. */
  front(): Receiver[] {
    const front: Receiver[] = [];
    let room = MAX_MESSAGES_PER_TAKE;
    for (const receiver of this.receivers) {
      if (receiver.hasLeft()) this.answer(receiver, []);
      else if ((room -= receiver.most) < 0) break;
      else front.push(receiver);
    }
    return front;
  }
}

/** Serves all who receive from a queue with one statement. Between statements they hold nothing. */
@Injectable()
export class Receivers {
  private readonly lines = new Map<string, Line>();

  constructor(
    private readonly store: MessageStore,
    private readonly directory: Directory,
    private readonly pubSub: PubSub,
    private readonly shutdown: Shutdown,
  ) {}

  receive(queue: Queue, ask: Ask): Promise<Received[]> {
    const line = this.lines.get(queue.id) ?? this.open(queue);
    if (line.receivers.size >= MAX_WAITING_PER_QUEUE) {
      const message = `The queue ${quote(queue.name)} has its limit of ${MAX_WAITING_PER_QUEUE} receivers waiting. Try again shortly.`;
      throw new ApiError('RATE_LIMITED', message, { retry_after_seconds: 1 });
    }
    return new Promise((resolve, reject) => {
      const untilMs = performance.now() + ask.waitSeconds * SECOND_MS;
      line.receivers.add({ ...ask, untilMs, resolve, reject });
      line.fresh = queue;
      line.stir();
    });
  }

  private open(queue: Queue): Line {
    const line = new Line();
    this.lines.set(queue.id, line);
    void this.serve(queue, line);
    return line;
  }

  private async serve(queue: Queue, line: Line): Promise<void> {
    const stopHearing = this.pubSub.on(arrivalsTopic(queue), line.stir);
    try {
      let restMs = 0;
      do {
        // After the other requests that this turn of the event loop has read.
        await nextTurn();
        await line.rest(restMs);
        restMs = await this.take(queue, line);
      } while (line.receivers.size > 0);
    } catch (error) {
      for (const receiver of line.receivers) receiver.reject(error);
    } finally {
      stopHearing();
      this.lines.delete(queue.id);
    }
  }

  /** Resolves to how long the line may rest. */
  private async take({ tenantId, id, name }: Queue, line: Line): Promise<number> {
    const queue = line.fresh ?? (await this.directory.lookUp(tenantId, id));
    if (!queue) throw notFound('queue', name);
    line.fresh = undefined;

    const startedMs = performance.now();
    const front = line.front();
    const hands = front.length > 0 ? await this.store.receive(queue, front) : [];
    front.forEach((receiver, at) => hands[at]?.length && line.answer(receiver, hands[at]));
    if (hands.every((hand) => hand.length > 0)) {
      line.stir();
      return 0;
    }

    // The queue is dry. Only who had asked before this take began may be told so.
    let restMs = POLL_MS;
    for (const receiver of line.receivers) {
      const isOver = receiver.untilMs <= startedMs || this.shutdown.signal.aborted;
      if (isOver) line.answer(receiver, []);
      else restMs = Math.min(restMs, Math.ceil(receiver.untilMs - performance.now()));
    }
    return Math.max(restMs, 0);
  }
}
