import { Injectable } from '@nestjs/common';
import { Database, databaseNow, Outage, SECOND_MS } from '#platform';
import { Ledger } from '#reconcile';
import { hasCurrentData } from '../../datastore.entity.js';
import type { Datastore } from '../../datastore.entity.js';
import { REPLICA_SET, ReplicaSet } from '../../replica-set.entity.js';
import { Groups } from '../groups.js';
import { Copies } from './copies.js';
import { Entrances } from './entrances.js';
import { MemberServers } from './member-servers.js';
import { Places } from './places.js';
import { isArmed, Plans } from './plans.js';
import { hostOf, replicasOf } from './scene.js';
import type { Scene } from './scene.js';
import { isResting, Standings, unwellMsOf } from './standings.js';
import { extend, lagMsOf, prune } from './trail.js';
import { Upkeep } from './upkeep.js';
import type { Serving } from './upkeep.js';

const REBUILD_AFTER_MS = 30 * SECOND_MS;
const COPYING = 'It has no copy of the data yet.';

interface Stream {
  received: number;
  takesLogins: boolean;
}

/** Keeps replicas streaming from a primary that serves, and measures how far behind they are. */
@Injectable()
export class Replicas {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly groups: Groups,
    private readonly servers: MemberServers,
    private readonly upkeep: Upkeep,
    private readonly copies: Copies,
    private readonly entrances: Entrances,
    private readonly places: Places,
    private readonly plans: Plans,
    private readonly standings: Standings,
  ) {}

  /** Resolves to whether every replica that streams has taken every login that is to work. */
  async tend(scene: Scene, { reading, containerId }: Serving): Promise<boolean> {
    const { run, set } = scene;
    const wasArmed = isArmed(scene);
    // Those that hold data go first, since a synchronous primary's commits wait for one of them.
    const replicas = replicasOf(scene).sort((a, b) => +hasCurrentData(b) - +hasCurrentData(a));
    if (replicas.length > 0) {
      const slowest = Math.min(...replicas.map((store) => store.appliedPosition ?? Infinity));
      const trail = extend(prune(set.trail, slowest), reading.applied, scene.startedMs);
      await this.groups.note(run, set, { trail });
    }

    const streams: Stream[] = [];
    for (const store of replicas.filter((it) => !isResting(it))) {
      const stream = await this.tendIfPresent(scene, store);
      if (stream) streams.push(stream);
    }

    const isFollowed = reading.isFollowed && streams.length > 0;
    const isCaughtUp = isFollowed && streams.some(({ received }) => received >= reading.applied);
    const isCovered = wasArmed && (set.isCovered || (isCaughtUp && scene.departing.length === 0));
    const isBegun = wasArmed && (isCovered || set.synchrony !== 'off');
    const synchrony = !isBegun ? 'off' : isFollowed ? 'held' : 'stalled';
    await this.groups.note(run, set, { synchrony, isCovered });
    if (isArmed(scene) && streams.length > 0 && !(isCovered && isFollowed)) {
      scene.waits.push('Its commits are being made to wait for a replica.');
    }
    // Last, so that a failure here keeps no other replica from being looked after.
    await this.copies.offerToReplicas(scene, containerId);
    return streams.every(({ takesLogins }) => takesLogins);
  }

  /** While their primary is away, that they do not stream is no fault of theirs. */
  async excuse(scene: Scene): Promise<void> {
    for (const store of replicasOf(scene).filter(({ status }) => status !== 'FAILED')) {
      const isLost =
        store.status === 'RUNNING' &&
        (hostOf(scene, store).isAway ||
          !this.servers.isUp(scene, store, await this.servers.find(store)));
      await this.groups.record(scene.run, store, {
        isStreaming: false,
        unwellSince: null,
        ...(isLost && { status: 'STARTING', statusReason: 'It is started once its primary runs.' }),
      });
    }
  }

  /** Passes each that is being promoted to its own set, once it has what was written before that. */
  async releaseLeavers(scene: Scene): Promise<void> {
    const { run, set } = scene;
    for (const store of replicasOf(scene)) {
      if (!store.leavingFor) continue;
      const own = await this.db.unscoped(ReplicaSet).findOneByOrFail({ id: store.leavingFor });
      const isCurrent = set.trail.some(
        ({ position, lastMs }) =>
          lastMs >= own.createdAt.getTime() && position <= (store.appliedPosition ?? -1),
      );
      if (store.isStreaming && !isCurrent) {
        scene.waits.push('A replica is catching up, to be promoted.');
        continue;
      }
      await this.entrances.removeExporter(store);
      await run.write(async () => {
        await this.groups.lock(set.id);
        await this.groups.note(run, set, { isCovered: false });
        await this.groups.record(run, store, {
          setId: own.id,
          leavingFor: null,
          followsPrimary: true,
          status: 'STARTING',
          isExpectedUp: false,
          isStreaming: false,
          lagMs: null,
          appliedPosition: null,
        });
        await this.groups.event(store, 'promoted', { former_primary_id: set.primaryId });
        await this.ledger.request(REPLICA_SET, own);
      });
      scene.members = scene.members.filter((member) => member !== store);
      scene.waits.push('A replica has been promoted.');
    }
  }

  /** What is amiss with one host must not keep the others' servers from being tended. */
  private async tendIfPresent(scene: Scene, store: Datastore): Promise<Stream | undefined> {
    if (store.awaitsRoom) return undefined;
    if (hostOf(scene, store).isAway) return this.standings.absent(scene, store);
    try {
      return await this.tendOne(scene, store);
    } catch (error) {
      if (!(error instanceof Outage) || store.hostId === scene.primary.hostId) throw error;
      return this.standings.absent(scene, store, error.message);
    }
  }

  /** Undefined unless it streams. */
  private async tendOne(scene: Scene, store: Datastore): Promise<Stream | undefined> {
    const { run, set } = scene;
    const found = await this.upkeep.tend(scene, store, this.plans.of(scene, store));
    if (found.is !== 'serving') {
      await this.groups.record(run, store, { isStreaming: false, lagMs: null });
      const isCopying = found.is === 'waiting' && !hasCurrentData(store);
      if (isCopying) await this.standings.waiting(scene, store, `${COPYING} ${found.reason}`);
      else if (found.is === 'waiting') await this.stalled(scene, store, found.reason);
      else if (found.is === 'refused' && hasCurrentData(store) && !store.leavingFor) {
        await this.rebuild(scene, store, `It would not start: ${found.reason}`);
      } else await this.standings.failed(scene, store, found.reason);
      return undefined;
    }

    const { applied: appliedPosition, isStreaming } = found.reading;
    const lagMs = lagMsOf(set.trail, appliedPosition, databaseNow().getTime());
    await this.groups.record(run, store, { appliedPosition, isStreaming, lagMs });
    if (!isStreaming) {
      await this.stalled(scene, store, 'It is not streaming from its primary.');
      return undefined;
    }
    const { socket } = this.places.ofMember(scene, store, 'server');
    const isUnproven = found.isChanged || set.isRotating || store.status !== 'RUNNING';
    const refusal =
      isUnproven && (await this.entrances.refusalAt(scene, store, found.containerId, socket));
    if (!refusal) await this.standings.running(scene, store, found);
    else if (store.status === 'RUNNING') scene.waits.push('A replica lacks the new password.');
    else await this.standings.waiting(scene, store, `A login was refused. ${refusal}`);
    return { received: found.reading.received, takesLogins: !refusal };
  }

  private async stalled(scene: Scene, store: Datastore, reason: string): Promise<void> {
    // The time that a copy took is not held against it.
    if (store.statusReason?.startsWith(COPYING) || store.status === 'FAILED') {
      await this.groups.record(scene.run, store, { unwellSince: null, status: 'STARTING' });
    }
    const isHopeless = unwellMsOf(store) > REBUILD_AFTER_MS && !store.leavingFor;
    await (isHopeless
      ? this.rebuild(scene, store, reason)
      : this.standings.waiting(scene, store, reason));
  }

  private async rebuild(scene: Scene, store: Datastore, reason: string): Promise<void> {
    const { run, set } = scene;
    scene.waits.push(COPYING);
    await run.write(async () => {
      const { set: now, members } = await this.groups.lock(set.id);
      // A request may just have chosen it for its data.
      if (now.handover || members.some((it) => it.id === store.id && it.leavingFor)) return;
      await this.groups.note(run, set, { isCovered: false });
      await this.groups.record(run, store, {
        seed: store.seed + 1,
        status: 'STARTING',
        statusReason: COPYING,
        isExpectedUp: false,
        isStreaming: false,
        appliedPosition: null,
      });
      await this.groups.event(store, 'rebuilding', { reason });
    });
    if (!hasCurrentData(store)) await this.servers.fence(store);
  }
}
