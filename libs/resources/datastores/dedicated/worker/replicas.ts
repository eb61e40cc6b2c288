import { Injectable } from '@nestjs/common';
import { Database, databaseNow, Outage, SECOND_MS } from '#platform';
import { Ledger } from '#reconcile';
import { hasCurrentData } from '../../datastore.entity.js';
import type { Datastore } from '../../datastore.entity.js';
import { REPLICA_SET, ReplicaSet } from '../../replica-set.entity.js';
import { ReplicaSetStore } from '../../worker/replica-set.store.js';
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
    private readonly replicaSets: ReplicaSetStore,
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
      const slowest = Math.min(
        ...replicas.map((datastore) => datastore.appliedPosition ?? Infinity),
      );
      const lagSamples = extend(prune(set.lagSamples, slowest), reading.applied, scene.startedMs);
      await this.replicaSets.note(run, set, { lagSamples });
    }

    const streams: Stream[] = [];
    for (const datastore of replicas.filter((it) => !isResting(it))) {
      const stream = await this.tendIfPresent(scene, datastore);
      if (stream) streams.push(stream);
    }

    const isFollowed = reading.isFollowed && streams.length > 0;
    const isCaughtUp = isFollowed && streams.some(({ received }) => received >= reading.applied);
    const isCovered = wasArmed && (set.isCovered || (isCaughtUp && scene.departing.length === 0));
    const isBegun = wasArmed && (isCovered || set.synchrony !== 'off');
    const synchrony = !isBegun ? 'off' : isFollowed ? 'held' : 'stalled';
    await this.replicaSets.note(run, set, { synchrony, isCovered });
    if (isArmed(scene) && streams.length > 0 && !(isCovered && isFollowed)) {
      scene.waits.push('Its commits are being made to wait for a replica.');
    }
    // Last, so that a failure here keeps no other replica from being looked after.
    await this.copies.offerToReplicas(scene, containerId);
    return streams.every(({ takesLogins }) => takesLogins);
  }

  /** While their primary is away, that they do not stream is no fault of theirs. */
  async excuse(scene: Scene): Promise<void> {
    for (const datastore of replicasOf(scene).filter(({ status }) => status !== 'FAILED')) {
      const isLost =
        datastore.status === 'RUNNING' &&
        (hostOf(scene, datastore).isAway ||
          !this.servers.isUp(scene, datastore, await this.servers.find(datastore)));
      await this.replicaSets.record(scene.run, datastore, {
        isStreaming: false,
        unwellSince: null,
        ...(isLost && { status: 'STARTING', statusReason: 'It is started once its primary runs.' }),
      });
    }
  }

  /** Passes each that is being promoted to its own set, once it has what was written before that. */
  async releaseLeavers(scene: Scene): Promise<void> {
    const { run, set } = scene;
    for (const datastore of replicasOf(scene)) {
      if (!datastore.leavingFor) continue;
      const own = await this.db.unscoped(ReplicaSet).findOneByOrFail({ id: datastore.leavingFor });
      const isCurrent = set.lagSamples.some(
        ({ position, lastMs }) =>
          lastMs >= own.createdAt.getTime() && position <= (datastore.appliedPosition ?? -1),
      );
      if (datastore.isStreaming && !isCurrent) {
        scene.waits.push('A replica is catching up, to be promoted.');
        continue;
      }
      await this.entrances.removeExporter(datastore);
      await run.write(async () => {
        await this.replicaSets.lock(set.id);
        await this.replicaSets.note(run, set, { isCovered: false });
        await this.replicaSets.record(run, datastore, {
          setId: own.id,
          leavingFor: null,
          followsPrimary: true,
          status: 'STARTING',
          isExpectedUp: false,
          isStreaming: false,
          lagMs: null,
          appliedPosition: null,
        });
        await this.replicaSets.event(datastore, 'promoted', { former_primary_id: set.primaryId });
        await this.ledger.request(REPLICA_SET, own);
      });
      scene.members = scene.members.filter((member) => member !== datastore);
      scene.waits.push('A replica has been promoted.');
    }
  }

  /** What is amiss with one host must not keep the others' servers from being tended. */
  private async tendIfPresent(scene: Scene, datastore: Datastore): Promise<Stream | undefined> {
    if (datastore.awaitsRoom) return undefined;
    if (hostOf(scene, datastore).isAway) return this.standings.absent(scene, datastore);
    try {
      return await this.tendOne(scene, datastore);
    } catch (error) {
      if (!(error instanceof Outage) || datastore.hostId === scene.primary.hostId) throw error;
      return this.standings.absent(scene, datastore, error.message);
    }
  }

  /** Undefined unless it streams. */
  private async tendOne(scene: Scene, datastore: Datastore): Promise<Stream | undefined> {
    const { run, set } = scene;
    const found = await this.upkeep.tend(scene, datastore, this.plans.of(scene, datastore));
    if (found.is !== 'serving') {
      await this.replicaSets.record(run, datastore, { isStreaming: false, lagMs: null });
      const isCopying = found.is === 'waiting' && !hasCurrentData(datastore);
      if (isCopying) await this.standings.waiting(scene, datastore, `${COPYING} ${found.reason}`);
      else if (found.is === 'waiting') await this.stalled(scene, datastore, found.reason);
      else if (found.is === 'refused' && hasCurrentData(datastore) && !datastore.leavingFor) {
        await this.rebuild(scene, datastore, `It would not start: ${found.reason}`);
      } else await this.standings.failed(scene, datastore, found.reason);
      return undefined;
    }

    const { applied: appliedPosition, isStreaming } = found.reading;
    const lagMs = lagMsOf(set.lagSamples, appliedPosition, databaseNow().getTime());
    await this.replicaSets.record(run, datastore, { appliedPosition, isStreaming, lagMs });
    if (!isStreaming) {
      await this.stalled(scene, datastore, 'It is not streaming from its primary.');
      return undefined;
    }
    const { socket } = this.places.ofMember(scene, datastore, 'server');
    const isUnproven = found.isChanged || set.isRotating || datastore.status !== 'RUNNING';
    const refusal =
      isUnproven && (await this.entrances.refusalAt(scene, datastore, found.containerId, socket));
    if (!refusal) await this.standings.running(scene, datastore, found);
    else if (datastore.status === 'RUNNING') scene.waits.push('A replica lacks the new password.');
    else await this.standings.waiting(scene, datastore, `A login was refused. ${refusal}`);
    return { received: found.reading.received, takesLogins: !refusal };
  }

  private async stalled(scene: Scene, datastore: Datastore, reason: string): Promise<void> {
    // The time that a copy took is not held against it.
    if (datastore.statusReason?.startsWith(COPYING) || datastore.status === 'FAILED') {
      await this.replicaSets.record(scene.run, datastore, {
        unwellSince: null,
        status: 'STARTING',
      });
    }
    const isHopeless = unwellMsOf(datastore) > REBUILD_AFTER_MS && !datastore.leavingFor;
    await (isHopeless
      ? this.rebuild(scene, datastore, reason)
      : this.standings.waiting(scene, datastore, reason));
  }

  private async rebuild(scene: Scene, datastore: Datastore, reason: string): Promise<void> {
    const { run, set } = scene;
    scene.waits.push(COPYING);
    await run.write(async () => {
      const { set: now, members } = await this.replicaSets.lock(set.id);
      // A request may just have chosen it for its data.
      if (now.handover || members.some((it) => it.id === datastore.id && it.leavingFor)) return;
      await this.replicaSets.note(run, set, { isCovered: false });
      await this.replicaSets.record(run, datastore, {
        dataGeneration: datastore.dataGeneration + 1,
        status: 'STARTING',
        statusReason: COPYING,
        isExpectedUp: false,
        isStreaming: false,
        appliedPosition: null,
      });
      await this.replicaSets.event(datastore, 'rebuilding', { reason });
    });
    if (!hasCurrentData(datastore)) await this.servers.fence(datastore);
  }
}
