import { Injectable } from '@nestjs/common';
import { Events, workKindOf } from '#drivers';
import type { EngineEvent } from '#drivers';
import { Hooks, log, MINUTE_MS, onHost, repeat, untilAnyAborts } from '#platform';
import { LeaderTask, Ledger } from '#reconcile';
import type { QueueName, Term } from '#reconcile';
import { HOST, SWEEP, workOn } from '../../fleet/host.entity.js';
import { KnownHosts } from '../../fleet/known-hosts.js';
import { CONTAINER_OUT_OF_MEMORY, CONTAINER_STARTED } from '../container-hooks.js';
import { Inventory } from './inventory.js';
import { changedBetween, digestsOf } from './inventory-digests.js';
import type { InventoryDigests } from './inventory-digests.js';

/** The queues of the work that maintains containers, networks and disks. */
const WATCHED_QUEUES: QueueName[] = ['provision', 'network', 'failover'];
const ROUND_MS = 5 * MINUTE_MS;
// The next two limits are for all hosts together.
/** The most resources that a round rechecks to find what neither an event nor a listing shows. */
const RECHECKS_AT_ONCE = 200;
/** The delay between rechecks beyond those. */
const BETWEEN_RECHECKS_MS = 20;

/** The state of one host's watch, which lasts for a term. */
interface Watch {
  hostId: string;
  term: Term;
  isUnreachable: boolean;
  /**
   * The host's inventory as the last round began. Undefined if that round broke off, so that
   * anything may have changed.
   */
  digests?: InventoryDigests;
}

/**
 * Marks resources due when an engine reports a change to them. An event stream can miss a change,
 * so the stream is followed in rounds, and each round begins by comparing the host's inventory with
 * the last one.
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
      const watch: Watch = { hostId: id, term, isUnreachable: false };
      this.watches.set(id, removed);
      void untilAnyAborts([term.signal, removed.signal], (signal) =>
        repeat(`drift of ${name}`, { everyMs: this.everyMs, signal }, () =>
          onHost(id, () => this.runRound(watch, signal)),
        ),
      ).finally(() => this.watches.delete(id));
    }
    return Promise.resolve();
  }

  private async runRound(watch: Watch, until: AbortSignal): Promise<void> {
    const roundEnd = new AbortController();
    const timer = setTimeout(() => roundEnd.abort(), ROUND_MS);
    await untilAnyAborts([until, roundEnd.signal], async (signal) => {
      try {
        await this.follow(watch, signal);
      } catch (error) {
        if (!signal.aborted) throw error;
      } finally {
        if (!roundEnd.signal.aborted) watch.digests = undefined;
        roundEnd.abort();
        clearTimeout(timer);
      }
    });
  }

  private async follow(watch: Watch, signal: AbortSignal): Promise<void> {
    const before = watch.digests;
    watch.digests = undefined;
    const events = await this.listen(watch, signal);
    if (!before) await this.requestRechecks(watch);
    const digests = await this.takeDigests();
    if (before) await this.requestRechecks(watch, digests && changedBetween(before, digests));
    watch.digests = digests;

    for await (const event of events) {
      // What is created and removed within one round would be in neither inventory.
      digests?.set(event.id, 'changed');
      await this.handleEvent(watch, event);
    }
  }

  private async listen(watch: Watch, signal: AbortSignal): Promise<AsyncIterable<EngineEvent>> {
    try {
      const events = await this.events.watch(signal);
      watch.isUnreachable = false;
      return events;
    } catch (error) {
      // Each resource's reconciler then meets the outage itself, and reports it.
      if (!watch.isUnreachable && !signal.aborted) await this.requestRechecks(watch);
      watch.isUnreachable ||= !signal.aborted;
      throw error;
    }
  }

  /**
   * Undefined if the host cannot be listed. Its events are still followed, and every resource is
   * rechecked.
   */
  private async takeDigests(): Promise<InventoryDigests | undefined> {
    try {
      return digestsOf(await this.inventory.list());
    } catch (err) {
      log.warn({ err }, 'a host could not be listed');
      return undefined;
    }
  }

  private async handleEvent({ hostId, term }: Watch, event: EngineEvent): Promise<void> {
    if (event.change === 'outOfMemory') {
      // Not awaited: a handler may wait for a row's lock, and later events can start a failover.
      term
        .write(() => this.hooks.call(CONTAINER_OUT_OF_MEMORY, event))
        .catch((err: unknown) => log.warn({ err }, 'an out-of-memory kill was not recorded'));
      return;
    }
    if (event.change === 'started') {
      this.hooks
        .call(CONTAINER_STARTED, event)
        .catch((err: unknown) => log.warn({ err }, "a container's start was not handled"));
    }
    await this.ledger.nudge(workKindOf(event), [event.id], event.change !== 'other');
    if (event.change !== 'created') return;
    // A worker that woke from a freeze may have made something for a resource long deleted.
    const state = (await this.ledger.statesOf([event.id])).get(event.id);
    if (state === 'deleted') await this.ledger.requestAll(workOn({ id: hostId }, SWEEP));
  }

  /** Rechecks the resources that have `changed`, and some others. Without `changed`, rechecks all. */
  private async requestRechecks({ hostId, term }: Watch, changed?: string[]): Promise<void> {
    await term.write(() => this.ledger.requestAll(workOn({ id: hostId }, HOST, SWEEP)));
    const { all } = this.hosts;
    const pace = {
      atOnce: Math.ceil(RECHECKS_AT_ONCE / Math.max(all.length, 1)),
      thenEveryMs: BETWEEN_RECHECKS_MS * all.length,
    };
    // The first host's watch also covers the work that has no host.
    for (const workHostId of hostId === all[0]?.id ? [hostId, null] : [hostId]) {
      await term.write(() => this.ledger.nudgeStalest(WATCHED_QUEUES, workHostId, pace, changed));
    }
  }
}
