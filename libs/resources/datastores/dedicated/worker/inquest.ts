import { Injectable } from '@nestjs/common';
import type { Reading } from '#drivers';
import { quote } from '#platform';
import type { Datastore } from '../../datastore.entity.js';
import { ReplicaSetStore } from '../../worker/replica-set.store.js';
import { MemberServers } from './member-servers.js';
import { hostOf } from './scene.js';
import type { Scene } from './scene.js';

const GONE_BACK = 'The control database has gone back in time';

/** What a member's server said. With a dataGeneration and no reading it runs, and cannot answer yet. */
interface Testimony {
  datastore: Datastore;
  dataGeneration?: number;
  reading?: Reading;
}

/** Why it cannot be told which of them is the primary. */
export function doubtOf(scene: Scene, testimonies: Testimony[]): string | undefined {
  const { set, primary } = scene;
  const writers = testimonies.filter(({ reading }) => reading?.isWritable);
  if (writers.some(({ datastore }) => datastore.leavingFor)) return 'A replica is being promoted.';
  if (writers.length > 1) {
    const names = writers.map(({ datastore }) => quote(datastore.name)).join(' and ');
    return `${GONE_BACK}, and ${names} take writes. Promote the replica again, or delete it.`;
  }
  if (writers[0]?.datastore === primary) return undefined;

  const mute = testimonies.find(({ datastore, dataGeneration, reading }) => {
    const { isAway, isLost } = hostOf(scene, datastore);
    if (datastore === primary) return writers.length > 0 && isAway && !isLost;
    return writers.length === 0 && (isAway === true || (dataGeneration !== undefined && !reading));
  });
  if (mute) return `${GONE_BACK}, and ${quote(mute.datastore.name)} has not said whether it leads.`;
  const isDeposed = testimonies.some(({ datastore, reading }) => datastore === primary && reading);
  return writers.length === 0 && isDeposed && !set.handover && primary.isExpectedUp
    ? `${GONE_BACK}, and does not know the server that leads. An operator must see to its strays.`
    : undefined;
}

/**
 * After the control database has gone back in time, its rows may name a primary that has since been
 * replaced. Obeying them would have the real one copied anew, so the servers are asked first.
 */
@Injectable()
export class Inquest {
  constructor(
    private readonly replicaSets: ReplicaSetStore,
    private readonly servers: MemberServers,
  ) {}

  /** Resolves to why the set must be left as it is, or to undefined once the rows are true again. */
  async hold(scene: Scene): Promise<string | undefined> {
    const { run, set, primary, members } = scene;
    const testimonies = await Promise.all(
      members.map(async (datastore) => ({ datastore, ...(await this.servers.ask(datastore)) })),
    );
    const writers = testimonies.filter(({ reading }) => reading?.isWritable);
    for (const { datastore } of writers)
      await this.replicaSets.record(run, datastore, { isStreaming: false });
    const doubt = doubtOf(scene, testimonies);
    if (doubt) return doubt;

    const writer = writers[0]?.datastore;
    await run.write(async () => {
      await this.replicaSets.lock(set.id);
      for (const { datastore, dataGeneration = 0, reading } of testimonies) {
        const servedDataGeneration = reading ? dataGeneration : datastore.servedDataGeneration;
        if (dataGeneration > datastore.dataGeneration)
          await this.replicaSets.record(run, datastore, { dataGeneration, servedDataGeneration });
      }
      await this.replicaSets.note(run, set, { isInDoubt: false });
      if (!writer || writer === primary) return;
      const succession = { primaryId: writer.id, handover: null, lagSamples: [], isCovered: false };
      await this.replicaSets.note(run, set, succession);
      await this.replicaSets.record(run, writer, { followsPrimary: true, lagMs: null });
      await this.replicaSets.event(writer, 'failover', { former_primary_id: primary.id });
    });
    return undefined;
  }
}
