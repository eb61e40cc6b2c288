import { Injectable } from '@nestjs/common';
import { Events, workKindOf } from '#drivers';
import type { EngineEvent } from '#drivers';
import { Hooks, log, MINUTE_MS, onHost, repeat, untilAnyAborts } from '#platform';
import { LeaderTask, Ledger } from '#reconcile';
import type { QueueName, Term } from '#reconcile';
import { HOST, SWEEP, workOn } from '../../fleet/host.entity.js';
import { KnownHosts } from '../../fleet/known-hosts.js';
import { CONTAINER_OUT_OF_MEMORY } from '../container-hooks.js';
import { Inventory } from './inventory.js';
import { changedBetween, digestsOf } from './inventory-digests.js';
import type { InventoryDigests } from './inventory-digests.js';

/** Those of the work that keeps containers, networks and disks. */
const WATCHED_QUEUES: QueueName[] = ['provision', 'network', 'failover'];
const ROUND_MS = 5 * MINUTE_MS;
// These two are for all hosts together. A look takes a worker some milliseconds of CPU.
/** Each round, for what neither an event nor a listing shows. */
const LOOKS_AT_ONCE = 200;
/** Between any more. */
const BETWEEN_LOOKS_MS = 20;

/** One host's, for as long as a term lasts. */
interface Watch {
  hostId: string;
  term: Term;
  isAway: boolean;
  /** As the last round began. Undefined if that broke off, so that anything may have happened. */
  digests?: InventoryDigests;
}

/**
 * Marks resources due when an engine reports a change to them. A stream can miss one, so it is
 * followed in rounds, and each begins with a look for what has changed since the last.
 */
@Injectable()
export class DriftTask extends LeaderTask {
  readonly everyMs = 250;
  private readonly watches = new Map<string, AbortController>();

  constructor(
    private readonly ledger: Ledger,
    private readonly hosts: KnownHosts,
    private readonly events: Events,
    private readonly inventory: Inventory,
    private readonly hooks: Hooks,
  ) {
    super();
  }

  /** Each host has a loop of its own, so that none waits for another. */
  perform(term: Term): Promise<void> {
    const ids = this.hosts.all.map(({ id }) => id);
    for (const [id, watch] of this.watches) if (!ids.includes(id)) watch.abort();
    for (const { id, name } of this.hosts.all.filter((host) => !this.watches.has(host.id))) {
      const removed = new AbortController();
      const watch: Watch = { hostId: id, term, isAway: false };
      this.watches.set(id, removed);
      void untilAnyAborts([term.signal, removed.signal], (signal) =>
        repeat(`drift of ${name}`, { everyMs: this.everyMs, signal }, () =>
          onHost(id, () => this.round(watch, signal)),
        ),
      ).finally(() => this.watches.delete(id));
    }
    return Promise.resolve();
  }

  private async round(watch: Watch, until: AbortSignal): Promise<void> {
    const over = new AbortController();
    const timer = setTimeout(() => over.abort(), ROUND_MS);
    await untilAnyAborts([until, over.signal], async (signal) => {
      try {
        await this.follow(watch, signal);
      } catch (error) {
        if (!signal.aborted) throw error;
      } finally {
        if (!over.signal.aborted) watch.digests = undefined;
        over.abort();
        clearTimeout(timer);
      }
    });
  }

  private async follow(watch: Watch, signal: AbortSignal): Promise<void> {
    const before = watch.digests;
    watch.digests = undefined;
    const events = await this.listen(watch, signal);
    if (!before) await this.look(watch);
    const digests = await this.count();
    if (before) await this.look(watch, digests && changedBetween(before, digests));
    watch.digests = digests;

    for await (const event of events) {
      // What comes and goes within a round would be in neither digests.
      digests?.set(event.id, 'changed');
      await this.heed(watch, event);
    }
  }

  private async listen(watch: Watch, signal: AbortSignal): Promise<AsyncIterable<EngineEvent>> {
    try {
      const events = await this.events.watch(signal);
      watch.isAway = false;
      return events;
    } catch (error) {
      // Each resource then meets the outage itself, and shows it.
      if (!watch.isAway && !signal.aborted) await this.look(watch);
      watch.isAway ||= !signal.aborted;
      throw error;
    }
  }

  /** Undefined if the host cannot be listed. Its events are still followed, and everything is looked at. */
  private async count(): Promise<InventoryDigests | undefined> {
    try {
      return digestsOf(await this.inventory.take());
    } catch (err) {
      log.warn({ err }, 'a host could not be listed');
      return undefined;
    }
  }

  private async heed({ hostId, term }: Watch, event: EngineEvent): Promise<void> {
    if (event.change === 'outOfMemory') {
      // Not awaited: a handler may wait for a row's lock, and later events can start a failover.
      term
        .write(() => this.hooks.call(CONTAINER_OUT_OF_MEMORY, event))
        .catch((err: unknown) => log.warn({ err }, 'an out-of-memory kill was not recorded'));
      return;
    }
    await this.ledger.nudge(workKindOf(event), [event.id], event.change !== 'other');
    if (event.change !== 'created') return;
    // A worker that woke from a freeze may have made something for a resource long deleted.
    const state = (await this.ledger.recognize([event.id])).get(event.id);
    if (state === 'deleted') await this.ledger.requestAll(workOn({ id: hostId }, SWEEP));
  }

  /** At the resources that have `changed`, and at some others. Without that, at everything. */
  private async look({ hostId, term }: Watch, changed?: string[]): Promise<void> {
    await term.write(() => this.ledger.requestAll(workOn({ id: hostId }, HOST, SWEEP)));
    const { all } = this.hosts;
    const pace = {
      atOnce: Math.ceil(LOOKS_AT_ONCE / Math.max(all.length, 1)),
      restEveryMs: BETWEEN_LOOKS_MS * all.length,
    };
    // The first host's watch also has the work that is of no host.
    for (const place of hostId === all[0]?.id ? [hostId, null] : [hostId]) {
      await term.write(() => this.ledger.nudgeStalest(WATCHED_QUEUES, place, pace, changed));
    }
  }
}
