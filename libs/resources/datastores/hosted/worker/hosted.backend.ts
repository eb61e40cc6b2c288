import { Injectable } from '@nestjs/common';
import { applyNeonLogins, NeonBusy, NeonProjects, NeonRefusal, tryNeonLogin } from '#drivers';
import { BYTES_PER_GB, MINUTE_MS, Outage, SECOND_MS } from '#platform';
import { again, done, failing } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { acceptedLoginsOf, alternateUserOf, Credentials } from '../../connections/credentials.js';
import type { Datastore, DatastoreWithSet } from '../../datastore.entity.js';
import { Backend } from '../../worker/backend.js';
import type { ReplicaSetRows } from '../../worker/backend.js';
import { PasswordRotation } from '../../worker/password-rotation.js';
import { ReplicaSetStore } from '../../worker/replica-set.store.js';
import { ProjectCreator } from './project-creator.js';

/** Each check costs two of the 700 requests a minute that Neon allows. */
const RECHECK_MS = 5 * MINUTE_MS;

/** A login wakes the project's compute, which Neon charges for. So an idle database gets none. */
const needsLogins = ({ datastore, set }: DatastoreWithSet) =>
  (set.isRotating && !set.isStopped) ||
  datastore.settledGeneration < datastore.generation ||
  datastore.status !== (set.isStopped ? 'STOPPED' : 'RUNNING');

function sizeReasonOf({ storageGb, usedBytes }: DatastoreWithSet['set']): string | null {
  if ((usedBytes ?? 0) < storageGb * BYTES_PER_GB) return null;
  return `It has reached its ${storageGb} GB, so Neon refuses writes, and may suspend it. Raise allocated_storage.`;
}

const unsupported = (what: string) => Promise.reject(new Error(`The hosted tier has no ${what}`));

@Injectable()
export class HostedBackend extends Backend {
  readonly tier = 'hosted';

  constructor(
    private readonly neon: NeonProjects,
    private readonly creator: ProjectCreator,
    private readonly replicaSets: ReplicaSetStore,
    private readonly credentials: Credentials,
    private readonly rotation: PasswordRotation,
  ) {
    super();
  }

  async reconcile(rows: ReplicaSetRows, run: Run): Promise<Outcome> {
    const { set, primary: datastore } = rows;
    try {
      if (datastore && !datastore.deletedAt) return await this.serve(rows, datastore, run);
      await this.creator.remove(set.primaryId);
      return this.replicaSets.dropSet(rows);
    } catch (error) {
      if (error instanceof NeonRefusal) return failing(error.message);
      if (datastore && error instanceof Outage && !(error instanceof NeonBusy)) {
        await this.replicaSets.updateMember(run, datastore, { statusReason: error.message });
      }
      throw error;
    }
  }

  // The api refuses the requests that would lead to these.
  export = () => unsupported('snapshots');
  restore = () => unsupported('snapshots');
  verify = () => unsupported('snapshots');
  cacheStats = () => unsupported('caches');
  flushCache = () => unsupported('caches');

  private async serve(rows: ReplicaSetRows, datastore: Datastore, run: Run): Promise<Outcome> {
    const { set } = rows;
    const limitBytes = set.storageGb * BYTES_PER_GB;
    const id = await this.creator.ensure(
      { ownerId: datastore.id, version: set.version, database: set.databaseName, limitBytes },
      run,
    );
    if (!id) return again(SECOND_MS, 'Neon has not answered the request for its project.');
    const project = await this.neon.find(id);
    if (!project) {
      const statusReason = `Neon no longer has its project, ${id}. An operator may be able to recover it there.`;
      await this.replicaSets.updateMember(run, datastore, { status: 'FAILED', statusReason });
      return done(RECHECK_MS);
    }
    if (!datastore.server && (await this.neon.hasUnfinishedOperations(id))) {
      return again(SECOND_MS, 'Neon is setting up its project.');
    }
    if (project.limitBytes !== limitBytes) await this.neon.setLimit(id, limitBytes);
    const usedBytes = await this.neon.usedBytes(id);
    if (usedBytes !== undefined) await this.replicaSets.updateSet(run, set, { usedBytes });

    const sized = { provisionedStorageGb: set.storageGb, statusReason: sizeReasonOf(set) };
    if (needsLogins({ datastore, set })) return this.applyLogins(rows, datastore, id, sized, run);
    await this.replicaSets.updateMember(run, datastore, sized);
    return done(RECHECK_MS);
  }

  /** @param sized is recorded together with the status. */
  private async applyLogins(
    rows: ReplicaSetRows,
    datastore: Datastore,
    projectId: string,
    sized: Partial<Datastore>,
    run: Run,
  ): Promise<Outcome> {
    const { set } = rows;
    const logins = await this.credentials.open(set);
    const accepted = set.isStopped ? [] : acceptedLoginsOf(logins);
    const admin = await this.neon.adminAccess(projectId, set.databaseName);
    const roles = { owner: set.username, alternate: alternateUserOf(set.username) };
    await applyNeonLogins(admin, roles, accepted);

    let { serverVersion } = datastore;
    for (const login of accepted) serverVersion = await tryNeonLogin({ ...admin, login });
    await this.replicaSets.updateMember(run, datastore, {
      ...sized,
      status: set.isStopped ? 'STOPPED' : 'RUNNING',
      server: { host: admin.host, port: admin.port },
      serverVersion,
    });
    const isRotating = !set.isStopped && (await this.rotation.advance(run, rows, logins));
    return isRotating ? again(0, 'Its password is being changed.') : done(RECHECK_MS);
  }
}
