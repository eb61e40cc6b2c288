import { randomBytes, randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { Redis } from 'ioredis';
import { KEY_BYTES, log, Outage, RedisConnections, SECOND_MS, within } from '#platform';
import { PacketCipher } from './packet-cipher.js';
import { RpcStream } from './rpc-stream.js';

const SUBSCRIBE_TIMEOUT_MS = 3 * SECOND_MS;
const API = 0;
const WORKER = 1;

/** What a worker needs to join a stream. It travels in a call, which is encrypted. */
export interface StreamTicket {
  id: string;
  key: string;
}

/**
 * Streams between the api and a worker, through Redis's pub/sub. So neither needs the other's address,
 * and the api needs no way to Docker. Redis stores nothing of a stream, and sees only ciphertext.
 */
@Injectable()
export class RpcStreams {
  private readonly byChannel = new Map<string, RpcStream>();
  /** These are apart from the shared connection, so that a large copy delays no other command. */
  private connections?: { subscriber: Redis; publisher: Redis };

  constructor(private readonly redis: RedisConnections) {}

  /** The api's end. @param invite calls a worker, which joins the stream before it answers. */
  async open(invite: (ticket: StreamTicket) => Promise<unknown>): Promise<RpcStream> {
    const ticket = { id: randomUUID(), key: randomBytes(KEY_BYTES).toString('base64') };
    const stream = await this.listen(ticket, API, WORKER);
    try {
      await invite(ticket);
      return stream.begin();
    } catch (error) {
      stream.destroy();
      throw error;
    }
  }

  /** A worker's end. */
  async join(ticket: StreamTicket): Promise<RpcStream> {
    return (await this.listen(ticket, WORKER, API)).begin();
  }

  private async listen({ id, key }: StreamTicket, own: number, other: number): Promise<RpcStream> {
    const { subscriber, publisher } = (this.connections ??= this.connect());
    const channelOf = (side: number) => `${this.redis.prefix}:stream:${id}:${side}`;
    const stream = new RpcStream({
      outgoing: new PacketCipher(Buffer.from(key, 'base64'), own),
      incoming: new PacketCipher(Buffer.from(key, 'base64'), other),
      publish: (packet) => publisher.publish(channelOf(other), packet),
      unsubscribe: () => {
        this.byChannel.delete(channelOf(own));
        subscriber.unsubscribe(channelOf(own)).catch((err: unknown) => {
          log.debug({ err }, 'could not unsubscribe from a stream');
        });
      },
    });
    stream.on('error', (err) => log.debug({ err }, 'a stream has broken off'));
    this.byChannel.set(channelOf(own), stream);
    const unanswered = () => new Outage('Redis is not answering, so no worker can be asked.');
    await within(SUBSCRIBE_TIMEOUT_MS, subscriber.subscribe(channelOf(own)), unanswered).catch(
      (error: unknown) => {
        stream.destroy();
        throw error;
      },
    );
    return stream;
  }

  private connect() {
    const subscriber = this.redis.connect();
    subscriber.on('messageBuffer', (channel: Buffer, packet: Buffer) =>
      this.byChannel.get(channel.toString())?.receive(packet),
    );
    return { subscriber, publisher: this.redis.connect() };
  }
}
