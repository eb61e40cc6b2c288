import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { ENGINES, enginesThat } from '#engines';
import { BYTES_PER_GB, Database, invalidField } from '#platform';
import { DatastoreSnapshots } from '../backups/datastore-snapshots.js';
import { isBeingUpgraded, notRunning } from '../datastore-errors.js';
import type { DatastoreWithSet } from '../datastore.entity.js';
import { pendingVersionOf } from '../replica-set.entity.js';
import type { ReplicaSet } from '../replica-set.entity.js';
import { Tiers } from '../tiers/tiers.js';
import { DedicatedTier } from './dedicated.tier.js';

const invalidVersion = (fault: string) => invalidField('version', fault);
const isSameVersion = (given: string, version: string) => `${version}.`.startsWith(`${given}.`);

/** Accepts or refuses a major upgrade. `worker/upgrades` carries it out. */
@Injectable()
export class UpgradeRequests {
  constructor(
    private readonly db: Database,
    private readonly tiers: Tiers,
    private readonly tier: DedicatedTier,
    private readonly snapshots: DatastoreSnapshots,
  ) {}

  /**
   * Starts the backup, and resolves to the columns that record the upgrade. There are none if the set has
   * that version, or is on its way to it.
   * @param changes are the others that the request makes.
   */
  async begin(resource: DatastoreWithSet, given: string | undefined, changes: Partial<ReplicaSet>) {
    const { datastore, set } = resource;
    const coming = pendingVersionOf(set) ?? set.version;
    if (given === undefined || isSameVersion(given, coming)) return {};
    if (set.upgrade) throw isBeingUpgraded(resource);

    const { version, image } = await this.targetOf(set, given);
    if (set.isStopped || datastore.status !== 'RUNNING') throw notRunning(resource);
    const neededGb = Math.ceil((2 * (set.usedBytes ?? 0)) / BYTES_PER_GB);
    if (neededGb > (changes.storageGb ?? set.storageGb)) {
      throw invalidVersion(
        `needs room for a second copy of the data. Raise allocated_storage to at least ${neededGb}`,
      );
    }
    const description = `Before the upgrade from ${set.version} to ${version}`;
    const { row: snapshot } = await this.snapshots.take(resource, { description });
    const sinceMs = (await this.db.now()).getTime();
    return {
      upgrade: {
        id: randomUUID(),
        version,
        image,
        snapshotId: snapshot.id,
        phase: 'rehearsing',
        sinceMs,
      },
      upgradeError: null,
    } satisfies Partial<ReplicaSet>;
  }

  private async targetOf({ tier, engine, version: current }: ReplicaSet, given: string) {
    if (Number.parseFloat(given) < Number.parseFloat(current)) {
      throw invalidVersion(
        `cannot go back from ${current} to ${given}. Restore a snapshot of that version`,
      );
    }
    if (tier !== 'dedicated' || !ENGINES[engine].hasMajorUpgrade) {
      const upgradable = enginesThat(({ hasMajorUpgrade }) => hasMajorUpgrade);
      throw invalidVersion(
        `can be changed only for dedicated ${upgradable}. Make a new database, and import a dump of this one`,
      );
    }
    const { version } = await this.tiers.resolveVersion(this.tier, engine, given);
    return { version, image: this.tier.imageOf(engine, version) };
  }
}
