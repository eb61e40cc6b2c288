import { Injectable } from '@nestjs/common';
import { SECOND_MS } from '#platform';
import { NOT_FOUND, ignoreStatus } from './docker-errors.js';
import type { Exit } from './container-state.js';
import { Engine } from './engine.js';
import { Labels, ownerOfName } from './labels.js';
import type { Owner } from './labels.js';
import { jsonLinesOf } from './streams.js';

/** The actions that are followed, and what each is reported as. */
const CHANGES: Record<string, EngineEvent['change']> = {
  create: 'created',
  start: 'started',
  oom: 'outOfMemory',
  die: 'other',
  destroy: 'other',
  pause: 'other',
  unpause: 'other',
  update: 'other',
  rename: 'other',
  disconnect: 'other',
};

interface RawEvent {
  Type: string;
  Action: string;
  Actor: { Attributes: Partial<Record<string, string>> };
}

/** Something of ours was made, or has changed. */
export interface EngineEvent extends Owner {
  change: 'created' | 'started' | 'outOfMemory' | 'other';
}

@Injectable()
export class Events {
  constructor(
    private readonly engine: Engine,
    private readonly labels: Labels,
  ) {}

  /** Resolves once the engine is reporting. The events end when the engine goes away. */
  async watch(signal: AbortSignal): Promise<AsyncIterable<EngineEvent>> {
    // A network's events carry no labels, so the engine cannot pick out ours.
    const filters = {
      type: ['container' as const, 'network' as const],
      event: Object.keys(CHANGES),
    };
    const body = await this.engine.stream(
      (docker, options) => docker.getEvents({ ...options, filters }),
      signal,
    );
    return this.eventsIn(body);
  }

  /** A restart wipes the exit from a container's state, but the engine remembers recent events. */
  async lastExit(containerId: string, startedAt: string): Promise<Exit | undefined> {
    const filters = { container: [containerId], event: ['oom', 'die'] };
    const span = { since: 1, until: (Date.parse(startedAt) + 1) / SECOND_MS };
    const body = await this.engine.stream((docker, options) =>
      docker.getEvents({ ...options, ...span, filters }),
    );
    let last: Exit | undefined;
    let outOfMemory = false;
    for await (const { Action, Actor } of jsonLinesOf<RawEvent>(body)) {
      if (Action === 'die') last = { code: Number(Actor.Attributes.exitCode), outOfMemory };
      outOfMemory = Action === 'oom';
    }
    return last;
  }

  private async *eventsIn(body: unknown): AsyncGenerator<EngineEvent> {
    for await (const event of jsonLinesOf<RawEvent>(body)) {
      const owner = await this.ownerOf(event);
      if (owner) yield { ...owner, change: CHANGES[event.Action] ?? 'other' };
    }
  }

  private async ownerOf({ Type, Actor: { Attributes } }: RawEvent): Promise<Owner | undefined> {
    if (Type === 'container') return this.labels.ownerOf(Attributes);
    const network = ownerOfName(Attributes.name ?? '');
    const { container: id } = Attributes;
    if (!network || !id) return network;
    const detached = await this.engine
      .read((docker, options) => docker.getContainer(id).inspect(options))
      .catch(ignoreStatus(NOT_FOUND));
    return this.labels.ownerOf(detached?.Config.Labels);
  }
}
