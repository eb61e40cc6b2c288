import { Injectable } from '@nestjs/common';
import { PubSub, pause, untilAnyAborts } from '#platform';
import type { FunctionContainer } from '../container.entity.js';
import { changedTopic, waitingTopic } from '../../function.entity.js';

/** Rung when a function needs room that the tenant's idle containers may be holding. */
export const crowdedTopic = (tenantId: string): string => `functions-crowded:${tenantId}`;

/** One container's place on standby. A ring that comes while it is not resting is not missed. */
export class Post {
  private bell = new AbortController();
  isBusy = false;
  isCrowded = false;

  readonly wake = (): void => this.bell.abort();

  async rest(ms: number, signal: AbortSignal): Promise<void> {
    await untilAnyAborts([signal, this.bell.signal], (any) => pause(ms, any));
    this.bell = new AbortController();
  }
}

/**
 * The containers that this worker serves. An invocation wakes only the oldest idle one, so that it
 * costs one transaction, and so that the others can grow cold.
 */
@Injectable()
export class Standby {
  private readonly crews = new Map<string, { posts: Set<Post>; stopHearing: () => void }>();

  constructor(private readonly pubSub: PubSub) {
    pubSub.listen();
  }

  async during<T>(container: FunctionContainer, work: (post: Post) => Promise<T>): Promise<T> {
    const { functionId, tenantId } = container;
    const crew = this.crews.get(functionId) ?? {
      posts: new Set(),
      stopHearing: this.pubSub.on(waitingTopic(functionId), () => this.wakeOne(functionId)),
    };
    const post = new Post();
    this.crews.set(functionId, crew);
    crew.posts.add(post);
    const listeners = [
      this.pubSub.on(changedTopic(functionId), post.wake),
      this.pubSub.on(crowdedTopic(tenantId), () => {
        post.isCrowded = true;
        post.wake();
      }),
    ];
    try {
      return await work(post);
    } finally {
      for (const stopHearing of listeners) stopHearing();
      crew.posts.delete(post);
      if (crew.posts.size > 0) this.wakeOne(functionId);
      else {
        crew.stopHearing();
        this.crews.delete(functionId);
      }
    }
  }

  wakeOne(functionId: string): void {
    const posts = [...(this.crews.get(functionId)?.posts ?? [])];
    posts.find(({ isBusy }) => !isBusy)?.wake();
  }
}
