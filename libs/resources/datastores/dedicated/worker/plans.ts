import { Injectable } from '@nestjs/common';
import type { ServerPlan } from '#drivers';
import { WorkerKey } from '#platform';
import { OWNER } from '../engine-catalogue.js';
import { acceptedOf, standInOf } from '../../credentials.js';
import type { Datastore } from '../../datastore.entity.js';
import type { ReplicaSet } from '../../replica-set.entity.js';
import type { ReplicaSetRows } from '../../worker/backend.js';
import { addressOf, hostOf } from './scene.js';
import type { Scene } from './scene.js';

const DEFAULT_MEMORY_MB = 1024;

/** Commits begin to wait once a replica streams. Only a request ends that, and no failure does. */
export const isArmed = ({ set, members }: ReplicaSetRows): boolean =>
  set.isSynchronous &&
  members.length > 1 &&
  (set.synchrony !== 'off' || members.some((it) => it.isStreaming));

/** Those that could take over from a primary whose host is lost. */
const witnessesOf = (scene: Scene, primary: Datastore) =>
  scene.members.filter(
    (it) => it.hostId !== primary.hostId && !it.awaitsRoom && !hostOf(scene, it).isLost,
  );

type Outline = Pick<ReplicaSet, 'id' | 'engine' | 'image' | 'databaseName' | 'storageGb'> &
  Partial<ReplicaSet>;

/** Says how each server is to be, from the rows alone. */
@Injectable()
export class Plans {
  constructor(private readonly workerKey: WorkerKey) {}

  /** A replica gets parameters only once its primary has run with them. */
  of(group: Scene, datastore: Datastore): ServerPlan {
    const { set, primary, logins } = group;
    const { maxMemoryMb, evictionPolicy, isPersistent } = set;
    const part = datastore.id === set.primaryId && {
      parameters: set.parameters,
      mayInitialize: datastore.servedDataGeneration === null,
      isSynchronous: isArmed(group),
      witnesses: witnessesOf(group, datastore).map(addressOf),
    };
    return {
      ...this.offline(set),
      ...(part || {
        role: 'replica',
        source: addressOf(primary),
        parameters: set.provenParameters,
      }),
      address: addressOf(datastore),
      dataGeneration: datastore.dataGeneration,
      logins: acceptedOf(logins),
      users: set.engine === 'postgres' ? [set.username, standInOf(set.username)] : [set.username],
      ...(maxMemoryMb &&
        evictionPolicy && { cache: { maxMemoryMb, evictionPolicy, isPersistent } }),
    };
  }

  /** For a helper that takes or restores a backup, and so needs none of the tenant's logins. */
  offline(set: Outline): ServerPlan {
    const { id, engine, storageGb, memoryMb = DEFAULT_MEMORY_MB } = set;
    return {
      engine,
      storageGb,
      memoryMb,
      image: set.image ?? '',
      database: set.databaseName,
      address: '127.0.0.1',
      role: 'primary',
      dataGeneration: 1,
      parameters: {},
      mayInitialize: false,
      isSynchronous: false,
      // MariaDB takes a view only if the user who defined it exists.
      users: [OWNER],
      logins: [{ username: OWNER, password: this.workerKey.digest(`unused password of ${id}`) }],
      systemPassword: this.workerKey.digest(`system password of ${id}`),
      monitorPassword: this.workerKey.digest(`monitor password of ${id}`),
    };
  }
}
