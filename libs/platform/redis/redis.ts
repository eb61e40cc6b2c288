import { Inject, Injectable } from '@nestjs/common';
import type { OnApplicationShutdown } from '@nestjs/common';
import { Redis } from 'ioredis';
import type { RedisOptions } from 'ioredis';
import { SETTINGS } from '../config/settings.js';
import type { Settings } from '../config/settings.js';
import { Installation } from '../database/installation.entity.js';
import { log } from '../ops/log.js';
import { SECOND_MS } from '../units/time.js';

const RECONNECT_MS = 250;
const COMMAND_TIMEOUT_MS = 2 * SECOND_MS;

/**
 * Redis holds nothing that cannot be lost, so a command fails fast instead of waiting for Redis to
 * return.
 */
@Injectable()
export class RedisConnections implements OnApplicationShutdown {
  private readonly connections: Redis[] = [];
  /** The prefix of every key and channel, so that installations can share a Redis. */
  readonly prefix: string;
  readonly shared: Redis;

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    installation: Installation,
  ) {
    this.prefix = `cloudyard:${installation.id}`;
    this.shared = this.connect({
      enableOfflineQueue: false,
      maxRetriesPerRequest: 0,
      commandTimeout: COMMAND_TIMEOUT_MS,
    });
    let reachable = true;
    this.shared.on('ready', () => {
      if (!reachable) log.info('Redis is back');
      reachable = true;
    });
    this.shared.on('error', (err) => {
      if (reachable) log.warn({ err }, 'Redis is unreachable');
      reachable = false;
    });
  }

  get isReady(): boolean {
    return this.shared.status === 'ready';
  }

  /** A connection for subscribing or blocking. Its commands wait out an outage. */
  connect(options: Omit<RedisOptions, 'replyMapping'> = {}): Redis {
    const connection = new Redis(this.settings.REDIS_URL, {
      retryStrategy: () => RECONNECT_MS,
      maxRetriesPerRequest: null,
      ...options,
    });
    connection.on('error', (err) => log.debug({ err }, 'Redis connection failed'));
    this.connections.push(connection);
    return connection;
  }

  onApplicationShutdown(): void {
    for (const connection of this.connections) connection.disconnect();
  }
}
