import { Queue } from '../queue.entity.js';
import type { ReceiveOptions } from '../store/assign-groups.js';
import type { Received } from '../store/receiving.store.js';

const MAX_MESSAGES_PER_POLL = 100;

export interface PollRequest extends ReceiveOptions {
  waitSeconds: number;
  /** No message is received for a caller who has disconnected. */
  isDisconnected(): boolean;
}

interface Receiver extends PollRequest {
  untilMs: number;
  resolve(messages: Received[]): void;
  reject(error: unknown): void;
}

/** The receivers of this process that wait for one queue, in order of arrival. */
export class WaitList {
  readonly receivers = new Set<Receiver>();
  /** The queue as a receiver has read it since the last poll, which saves that poll a lookup. */
  freshQueue?: Queue;
  private isWoken = false;
  private endSleep?: () => void;

  readonly wake = (): void => {
    this.isWoken = true;
    this.endSleep?.();
  };

  /** Returns at once if `wake` has been called since the last sleep. */
  async sleep(ms: number): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    if (!this.isWoken) {
      await new Promise<void>((resolve) => {
        this.endSleep = resolve;
        timer = setTimeout(resolve, ms);
      });
    }
    clearTimeout(timer);
    this.isWoken = false;
  }

  answer(receiver: Receiver, messages: Received[]): void {
    this.receivers.delete(receiver);
    receiver.resolve(messages);
  }

  /** The first receivers, as many as one poll can serve. */
  nextReceivers(): Receiver[] {
    const next: Receiver[] = [];
    let capacity = MAX_MESSAGES_PER_POLL;
    for (const receiver of this.receivers) {
      if (receiver.isDisconnected()) this.answer(receiver, []);
      else if ((capacity -= receiver.maxMessages) < 0) break;
      else next.push(receiver);
    }
    return next;
  }
}
