import { EventEmitter } from 'node:events';
import { Injectable } from '@nestjs/common';
import type { Redis } from 'ioredis';
import { pause, untilAnyAborts } from '../concurrency/timers.js';
import { log } from '../ops/log.js';
import { RedisConnections } from './redis.js';

export interface WatchOptions {
  /** How long to wait when no notification comes. One can be lost, so this bounds the delay. */
  everyMs: number;
  forMs?: number;
  signal: AbortSignal;
}

/** Tells other processes to look again. A notification is only its topic, and carries no data. */
@Injectable()
export class PubSub {
  private readonly notifications = new EventEmitter().setMaxListeners(0);
  private readonly channel: string;
  private subscriber?: Redis;

  constructor(private readonly redis: RedisConnections) {
    // The channel keeps its released name, so that processes of two releases hear each other.
    this.channel = `${redis.prefix}:doorbell`;
  }

  /** Opens the subscription. Only a process that waits for notifications needs one. */
  listen(): void {
    if (this.subscriber) return;
    this.subscriber = this.redis.connect();
    this.subscriber.on('message', (_channel: string, topic: string) =>
      this.notifications.emit(topic),
    );
    this.subscriber.subscribe(this.channel).catch((err: unknown) => {
      log.warn({ err }, 'cannot subscribe to notifications; waits fall back to polling');
    });
  }

  publish(topic: string): void {
    this.redis.shared.publish(this.channel, topic).catch((err: unknown) => {
      log.debug({ err }, 'a notification was lost; its listeners poll');
    });
  }

  /** Calls `listener` at each notification, until the returned function is called. */
  on(topic: string, listener: () => void): () => void {
    this.notifications.on(topic, listener);
    return () => this.notifications.off(topic, listener);
  }

  /**
   * Yields at once, and then after each notification or `everyMs`. A notification that comes while
   * the caller is busy is not missed.
   */
  async *watch(topic: string, options: WatchOptions): AsyncGenerator<void> {
    const { everyMs, forMs = Infinity, signal } = options;
    const endsAtMs = performance.now() + forMs;
    let notified = new AbortController();
    const unsubscribe = this.on(topic, () => notified.abort());
    try {
      while (!signal.aborted) {
        notified = new AbortController();
        yield;
        const leftMs = endsAtMs - performance.now();
        if (leftMs <= 0) return;
        const waitMs = Math.min(everyMs, leftMs);
        await untilAnyAborts([signal, notified.signal], (any) => pause(waitMs, any));
      }
    } finally {
      unsubscribe();
    }
  }
}
