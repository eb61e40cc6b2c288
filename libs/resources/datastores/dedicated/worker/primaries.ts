import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { databaseNow } from '#platform';
import { storable } from '#reconcile';
import { hasCurrentData } from '../../datastore.entity.js';
import { ReplicaSetStore } from '../../worker/replica-set.store.js';
import { Entrances } from './entrances.js';
import type { Reach } from './entrances.js';
import { MemberServers } from './member-servers.js';
import { Places } from './places.js';
import { Plans } from './plans.js';
import { addressOf, replicasOf } from './scene.js';
import type { Scene } from './scene.js';
import { isResting, Standings } from './standings.js';
import { Upkeep } from './upkeep.js';
import type { Finding, Serving } from './upkeep.js';

/** Keeps the primary serving through its connection string, and tells when it is lost. */
@Injectable()
export class Primaries {
  constructor(
    private readonly replicaSets: ReplicaSetStore,
    private readonly servers: MemberServers,
    private readonly upkeep: Upkeep,
    private readonly entrances: Entrances,
    private readonly places: Places,
    private readonly plans: Plans,
    private readonly standings: Standings,
  ) {}

  /** Resolves to `lost` if a replica should take over, and to undefined while it does not serve. */
  async tend(scene: Scene): Promise<Serving | 'lost' | undefined> {
    const { run, set, primary } = scene;
    if (isResting(primary)) return undefined;
    const mayBeLost = primary.isExpectedUp && replicasOf(scene).some(hasCurrentData);
    if (mayBeLost && !this.servers.isUp(scene, primary, await this.servers.find(primary))) {
      return 'lost';
    }

    const startedAt = databaseNow();
    const [found, reach] = await this.tendAndRoute(scene);
    if (found.is !== 'serving' && mayBeLost && primary.isExpectedUp) {
      await this.replicaSets.note(run, set, { silentSince: set.silentSince ?? startedAt });
    }
    const isSuspect = mayBeLost && primary.isExpectedUp && isShunned(scene, reach);
    if (found.is !== 'serving') return isSuspect ? 'lost' : this.setBack(scene, found);

    const isUnproven = found.isChanged || set.isRotating || primary.status !== 'RUNNING';
    const refusal = isSuspect || isUnproven || !reach ? await this.refusalOf(scene, found) : '';
    if (refusal && isSuspect) return 'lost';
    if (refusal) return this.setBack(scene, { is: 'waiting', reason: refusal });
    await this.recordServing(scene, found);
    return found;
  }

  /** Side by side, unless the front leads elsewhere: no client is sent to one not yet promoted. */
  private async tendAndRoute(scene: Scene): Promise<[Finding, Reach | undefined]> {
    const { primary, members } = scene;
    const tending = this.upkeep.tend(scene, primary, this.plans.of(scene, primary));
    if (members.length > 1 && !primary.isExpectedUp) {
      const found = await tending;
      return [found, found.is === 'serving' ? await this.entrances.route(scene) : undefined];
    }
    const both = [tending, this.entrances.route(scene)] as const;
    // Neither may outlive the run, even if the other fails.
    await Promise.allSettled(both);
    return Promise.all(both);
  }

  private async refusalOf(scene: Scene, { containerId }: Serving): Promise<string | undefined> {
    const socket = scene.set.proxy ?? this.places.ofMember(scene, scene.primary, 'server').socket;
    const refusal = await this.entrances.refusalAt(scene, scene.primary, containerId, socket);
    return refusal && `A login was refused. ${refusal}`;
  }

  private async recordServing(scene: Scene, found: Serving): Promise<void> {
    const { run, set, primary } = scene;
    if (set.proxy) await this.places.publish(this.places.ofSet(scene, 'proxy'));
    await this.replicaSets.note(run, set, { provenParameters: set.parameters, silentSince: null });

    const wait = await this.entrances.pool(scene, found.containerId);
    if (wait && primary.status !== 'RUNNING') return this.standings.waiting(scene, primary, wait);
    if (wait) scene.waits.push(wait);
    // Its next plan no longer allows it to start without its data.
    if (primary.servedDataGeneration === null) scene.waits.push('It has just been made.');
    await this.standings.running(scene, primary, found);
  }

  private async setBack(scene: Scene, { is, reason }: Exclude<Finding, Serving>) {
    const { set, primary } = scene;
    const isOnTrial = !isDeepStrictEqual(set.parameters, set.provenParameters);
    if (is === 'waiting') await this.standings.waiting(scene, primary, reason);
    else if (is === 'faulty') await this.standings.failed(scene, primary, reason);
    else if (isOnTrial) await this.rollBack(scene, reason);
    else await this.standings.failed(scene, primary, `It would not start: ${reason}`);
    return undefined;
  }

  private async rollBack({ run, set, primary, waits }: Scene, why: string): Promise<void> {
    const reason = storable(`The server would not run with them: ${why}`);
    waits.push('Its parameters are being set back.');
    await run.write(async () => {
      const { set: now } = await this.replicaSets.lock(set.id);
      if (!isDeepStrictEqual(now.parameters, set.parameters)) return;
      await this.replicaSets.event(primary, 'parameters_rejected', {
        reason,
        tried: set.parameters,
      });
      await this.replicaSets.note(run, now, {
        parameters: set.provenParameters,
        parametersError: reason,
      });
    });
  }
}

/** The front cannot reach it, and can reach a replica, so the fault is not the front's. */
const isShunned = (scene: Scene, reach?: Reach): boolean =>
  reach?.get(addressOf(scene.primary)) === false &&
  replicasOf(scene).some(
    (datastore) => hasCurrentData(datastore) && reach.get(addressOf(datastore)),
  );
