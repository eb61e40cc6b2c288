import { Injectable } from '@nestjs/common';
import { Engine } from '#drivers';
import { Database, databaseNow, quote, SECOND_MS } from '#platform';
import { again, Ledger } from '#reconcile';
import type { Outcome } from '#reconcile';
import { hasCurrentData } from '../../datastore.entity.js';
import type { Datastore } from '../../datastore.entity.js';
import { archivesWal } from '../../backups/restore-sources.js';
import { BACKUPS, ReplicaSet } from '../../replica-set.entity.js';
import type { Handover } from '../../replica-set.entity.js';
import { ReplicaSetStore } from '../../worker/replica-set.store.js';
import { MemberServers } from './member-servers.js';
import { Plans } from './plans.js';
import { at, hostOf, replicasOf } from './scene.js';
import type { Scene } from './scene.js';
import { succeed } from './succession.js';
import type { Candidate } from './succession.js';
import { Upkeep } from './upkeep.js';

const HANDOVER_LIMIT_MS = 30 * SECOND_MS;
const SOON_MS = 50;
const UNSEEN = { isExpectedUp: false, isStreaming: false, lagMs: null, unwellSince: null };

const rollOf = (members: Datastore[]) =>
  members.flatMap(({ id, isDeleted, leavingFor }) => (isDeleted ? [] : [id, leavingFor])).join();

const isOverdue = ({ sinceMs }: Handover) => databaseNow().getTime() - sinceMs > HANDOVER_LIMIT_MS;

/** A primary does not stop itself while it hears a replica, which may be cut off along with it. */
function companyOf(scene: Scene): string | undefined {
  const companion = [...scene.members, ...scene.departing].find(
    (it) => it.hostId !== scene.primary.hostId && !it.awaitsRoom && hostOf(scene, it).isAway,
  );
  return (
    companion && `${quote(companion.name)} is out of reach too, and may be keeping it running.`
  );
}

/**
 * Changes which member is the primary. The rows name another only after the old one has been seen
 * unable to write, and everything else (promoting, routing, repointing) follows from the rows.
 */
@Injectable()
export class Handovers {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly engine: Engine,
    private readonly replicaSets: ReplicaSetStore,
    private readonly servers: MemberServers,
    private readonly upkeep: Upkeep,
    private readonly plans: Plans,
  ) {}

  /** Decides on a failover, or with an heir on a switchover, unless a request has just come first. */
  async begin(scene: Scene, heir?: Datastore): Promise<Outcome> {
    const { run, set } = scene;
    const cause = heir ? 'switchover' : 'failover';
    const handover: Handover = { cause, targetId: heir?.id, sinceMs: databaseNow().getTime() };
    const isBegun = await run.write(async () => {
      const { set: now, members } = await this.replicaSets.lock(set.id);
      const isSame = rollOf(members) === rollOf(scene.members);
      if (now.handover || now.isStopped || !isSame) return false;
      const silentSince = heir ? null : (set.silentSince ?? databaseNow());
      await this.replicaSets.note(run, set, { handover, silentSince });
      return true;
    });
    return isBegun ? this.carryOn(scene, handover) : again(0, 'A request has come first.');
  }

  /** Why a primary whose host is lost cannot be replaced just now. */
  async obstacleOf(scene: Scene): Promise<string | undefined> {
    const handover: Handover = { cause: 'failover', sinceMs: databaseNow().getTime() };
    const succession = succeed(scene.set, handover, await this.candidatesOf(scene));
    return companyOf(scene) ?? ('refusal' in succession ? succession.refusal : undefined);
  }

  carryOn(scene: Scene, handover: Handover): Promise<Outcome> {
    return handover.cause === 'failover'
      ? this.failOver(scene, handover)
      : this.switchOver(scene, handover);
  }

  private async failOver(scene: Scene, handover: Handover): Promise<Outcome> {
    const { run, set, primary } = scene;
    const present = [set, ...scene.members].filter((part) => !hostOf(scene, part).isAway);
    for (const part of present) await at(part, () => this.engine.holdRoutineChanges());
    await this.replicaSets.record(run, primary, { status: 'STARTING', statusReason: null });
    const { isLost } = hostOf(scene, primary);
    const isFenced = await this.servers.fence(primary);
    if (!isFenced) return again(isLost ? SECOND_MS / 2 : SOON_MS, 'It is being fenced.');
    const company = isLost && !handover.targetId ? companyOf(scene) : undefined;
    if (company) return this.abandon(scene, handover, company);
    const candidates = await this.candidatesOf(scene);
    const target = candidates.find(({ datastore }) => datastore.id === handover.targetId);
    if (
      target &&
      !target.reading &&
      !isOverdue(handover) &&
      !hostOf(scene, target.datastore).isAway
    ) {
      const plan = { ...this.plans.of(scene, target.datastore), source: undefined };
      await this.upkeep.tend(scene, target.datastore, plan);
      return again(SOON_MS, 'The replica is being started.');
    }
    const succession = succeed(set, handover, candidates);
    if ('refusal' in succession) return this.abandon(scene, handover, succession.refusal);
    const { heir, diverged } = succession;
    if (heir.reading?.isFragile) return again(SOON_MS, 'A replica is applying what it has.');
    return this.crown(scene, handover, heir.datastore, [primary, ...diverged]);
  }

  private candidatesOf(scene: Scene): Promise<Candidate[]> {
    return Promise.all(
      replicasOf(scene).map(async (datastore) => ({
        datastore,
        reading: await this.servers.read(datastore),
      })),
    );
  }

  /** The primary comes back as a replica of nobody, from which the heir takes what it still lacks. */
  private async switchOver(scene: Scene, handover: Handover): Promise<Outcome> {
    const { primary, members } = scene;
    const heir = members.find(({ id }) => id === handover.targetId);
    if (!heir) return this.abandon(scene, handover, 'The replica is gone.');
    if (hostOf(scene, primary).isLost)
      return this.failOver(scene, { ...handover, cause: 'failover', targetId: undefined });

    const plan = { ...this.plans.of(scene, primary), role: 'replica' as const };
    const old = await this.upkeep.tend(scene, primary, plan);
    const end = old.is === 'serving' && !old.reading.isWritable ? old.reading.applied : Infinity;
    const reading = await this.servers.read(heir);
    if (reading && reading.received >= end && !reading.isFragile) {
      const uncopied = members.filter((datastore) => !hasCurrentData(datastore));
      return this.crown(scene, handover, heir, uncopied);
    }
    if (!isOverdue(handover)) return again(SOON_MS, 'The replica is catching up.');
    const limit = `${HANDOVER_LIMIT_MS / SECOND_MS} s`;
    return this.abandon(scene, handover, `The replica did not catch up within ${limit}.`);
  }

  private async crown(scene: Scene, { cause }: Handover, heir: Datastore, diverged: Datastore[]) {
    const { run, primary } = scene;
    const changing = { ...UNSEEN, status: 'STARTING', statusReason: null } as const;
    await run.write(async () => {
      await this.end(scene, { primaryId: heir.id, isCovered: false });
      await this.replicaSets.record(run, heir, { ...changing, followsPrimary: true });
      await this.replicaSets.record(run, primary, changing);
      for (const datastore of diverged) {
        await this.replicaSets.record(run, datastore, {
          ...changing,
          dataGeneration: datastore.dataGeneration + 1,
        });
      }
      await this.replicaSets.event(heir, cause, { former_primary_id: primary.id });
    });
    return again(0, 'It is becoming the primary.');
  }

  /** The primary stays the primary, and is started again. On a lost host it stays to be replaced. */
  private async abandon(scene: Scene, { cause }: Handover, reason: string): Promise<Outcome> {
    const { run, set, primary } = scene;
    const { archiveGeneration, lagSamples, silentSince } = set;
    const { isLost } = hostOf(scene, primary);
    await run.write(async () => {
      await this.end(scene, {
        ...(cause === 'failover' && { archiveGeneration }),
        ...(isLost && { lagSamples, silentSince }),
      });
      if (!isLost) await this.replicaSets.record(run, primary, { isExpectedUp: false });
      await this.replicaSets.event(primary, `${cause}_abandoned`, { reason });
    });
    return again(0, `There was no ${cause}. ${reason}`);
  }

  /** A primary that has been a replica is on a new timeline, which breaks the archived WAL. */
  private async end({ set }: Scene, more: Partial<ReplicaSet>): Promise<void> {
    const { archiveGeneration } = (await this.replicaSets.lock(set.id)).set;
    const fields = {
      handover: null,
      silentSince: null,
      lagSamples: [],
      archiveGeneration: archiveGeneration + 1,
      ...more,
    };
    await this.db.unscoped(ReplicaSet).update(set.id, fields);
    if (archivesWal(set)) await this.ledger.request(BACKUPS, set);
  }
}
