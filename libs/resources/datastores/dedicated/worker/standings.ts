import { Injectable } from '@nestjs/common';
import { databaseNow, MINUTE_MS, SECOND_MS } from '#platform';
import type { Datastore } from '../../datastore.entity.js';
import { ReplicaSetStore } from '../../worker/replica-set.store.js';
import { Places } from './places.js';
import { hostOf } from './scene.js';
import type { Scene } from './scene.js';
import type { Serving } from './upkeep.js';

export const RETRY_FAILED_MS = 15 * SECOND_MS;

/** A copy, or a recovery after a crash, takes longer the more there is. */
const DEADLINE = { minutes: 10, minutesPerGb: 1 };

const HOST_LOST = 'Its host is lost. It runs again if that returns.';

export const unwellMsOf = ({ unwellSince }: Datastore): number =>
  unwellSince ? databaseNow().getTime() - unwellSince.getTime() : 0;

/** It has just failed. Its container's end wakes the set's work, which must not try at once. */
export const isResting = (datastore: Datastore): boolean =>
  datastore.status === 'FAILED' &&
  datastore.unwellSince !== null &&
  unwellMsOf(datastore) < RETRY_FAILED_MS;

/** Records how a member has been seen to stand. */
@Injectable()
export class Standings {
  constructor(
    private readonly replicaSets: ReplicaSetStore,
    private readonly places: Places,
  ) {}

  async running(scene: Scene, datastore: Datastore, { containerId, reading }: Serving) {
    await this.places.publish(this.places.ofMember(scene, datastore, 'server'));
    await this.replicaSets.record(scene.run, datastore, {
      status: 'RUNNING',
      statusReason: null,
      unwellSince: null,
      isExpectedUp: true,
      containerId,
      serverVersion: reading.version,
      servedDataGeneration: datastore.dataGeneration,
    });
  }

  /** One that has failed stays so until it runs, and keeps the reason. */
  async waiting(scene: Scene, datastore: Datastore, reason: string): Promise<void> {
    const { run, set, waits } = scene;
    waits.push(reason);
    if (datastore.status === 'FAILED') return;
    const minutes = DEADLINE.minutes + DEADLINE.minutesPerGb * set.storageGb;
    if (unwellMsOf(datastore) > minutes * MINUTE_MS) {
      return this.failed(scene, datastore, `It is not running after ${minutes} minutes. ${reason}`);
    }
    await this.replicaSets.record(run, datastore, {
      status: datastore.servedDataGeneration === null ? 'CREATING' : 'STARTING',
      statusReason: reason.trim(),
      unwellSince: datastore.unwellSince ?? databaseNow(),
    });
  }

  /** It is out of reach. The time is not held against a replica, which may well be streaming. */
  async absent(scene: Scene, datastore: Datastore, why?: string): Promise<undefined> {
    const { isLost } = hostOf(scene, datastore);
    const statusReason = why ?? (isLost ? HOST_LOST : 'Its host is not answering.');
    if (!isLost) scene.waits.push(statusReason);
    await this.replicaSets.record(scene.run, datastore, {
      status: isLost ? 'FAILED' : datastore.servedDataGeneration === null ? 'CREATING' : 'STARTING',
      statusReason,
      unwellSince: null,
      isStreaming: false,
      lagMs: null,
    });
  }

  failed({ run }: Scene, datastore: Datastore, statusReason: string): Promise<void> {
    const seen = {
      statusReason,
      unwellSince: databaseNow(),
      isStreaming: false,
      containerId: null,
    };
    return this.replicaSets.record(run, datastore, { ...seen, status: 'FAILED' });
  }

  stopped({ run }: Scene, datastore: Datastore): Promise<void> {
    return this.replicaSets.record(run, datastore, {
      status: 'STOPPED',
      statusReason: null,
      unwellSince: null,
      containerId: null,
      isStreaming: false,
      lagMs: null,
    });
  }
}
