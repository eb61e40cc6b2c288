import { Injectable } from '@nestjs/common';
import { InstanceDependents } from '#resources/instances';
import { LoadBalancersStore } from '../load-balancers.store.js';
import { readingOf } from './reading.js';
import type { BalancerObservation } from './target-rules.js';

/** Records a balancer's traffic and its targets' health, unless a later reading is on record. */
@Injectable()
export class ReadingRecorder {
  constructor(
    private readonly store: LoadBalancersStore,
    private readonly dependents: InstanceDependents,
  ) {}

  /** Call this in a fenced transaction. `nowMs` is from before HAProxy was polled. */
  async record(observation: BalancerObservation): Promise<void> {
    const changedIds = await this.store.recordReading(observation.lb.id, readingOf(observation));
    this.dependents.notifyChanged(changedIds);
  }
}
