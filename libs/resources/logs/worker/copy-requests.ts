import { Injectable } from '@nestjs/common';
import { log, onHost, Outage, SECOND_MS } from '#platform';
import { Serves } from '#reconcile';
import type { InputOf } from '#reconcile';
import { COPY_LOGS } from '../fresh-lines.js';
import type { LogSource } from '../log-source.entity.js';
import { SourcesStore } from '../sources.store.js';
import { LogCopier } from './log-copier.js';

/** However many readers ask, a worker reads a container for them at most this often. */
const MIN_INTERVAL_MS = 0.2 * SECOND_MS;

/** Copies containers' newest lines for a reader who is waiting. A flood is left to the leader. */
@Injectable()
export class CopyRequests {
  private readonly recent = new Map<number, Promise<boolean>>();

  constructor(
    private readonly sources: SourcesStore,
    private readonly copier: LogCopier,
  ) {}

  @Serves(COPY_LOGS)
  async copy({ sources: numbers }: InputOf<typeof COPY_LOGS>): Promise<boolean> {
    const sources = (await this.sources.among(numbers)).filter(({ restsUntil }) => !restsUntil);
    const unread = sources.filter(({ number }) => !this.recent.has(number));
    for (const hostId of new Set(unread.map((source) => source.hostId))) {
      if (hostId)
        this.start(
          hostId,
          unread.filter((source) => source.hostId === hostId),
        );
    }
    const copies = sources.flatMap(({ number }) => this.recent.get(number) ?? []);
    return (await Promise.all(copies)).every(Boolean);
  }

  private start(hostId: string, sources: LogSource[]): void {
    const forget = () => sources.forEach(({ number }) => this.recent.delete(number));
    const copy = onHost(hostId, () => this.copier.copy(sources))
      .then(
        () => true,
        (err: unknown) => {
          log[err instanceof Outage ? 'debug' : 'warn'](
            { err },
            'logs could not be copied for a reader',
          );
          return false;
        },
      )
      .finally(() => setTimeout(forget, MIN_INTERVAL_MS));
    for (const { number } of sources) this.recent.set(number, copy);
  }
}
