import { Injectable } from '@nestjs/common';
import type { ServerPlan } from '#drivers';
import { electsItsPrimary, ENGINES } from '#engines';
import { WorkerKey } from '#platform';
import { acceptedLoginsOf, alternateUserOf } from '../../../connections/credentials.js';
import type { Datastore } from '../../../datastore.entity.js';
import { isPausedForUpgrade } from '../../../replica-set.entity.js';
import type { ReplicaSet } from '../../../replica-set.entity.js';
import type { ReplicaSetRows } from '../../../worker/backend.js';
import { addressOf, hostOf, replicasOf } from '../set-context.js';
import type { SetContext } from '../set-context.js';

const DEFAULT_MEMORY_MB = 1024;

/** Commits begin to wait once a replica streams. Only a request ends that, and no failure does. */
export const commitsWaitForReplica = ({ set, members }: ReplicaSetRows): boolean =>
  set.isSynchronous &&
  members.length > 1 &&
  (set.syncState !== 'off' || members.some(({ isStreaming }) => isStreaming));

/** The replicas that could take over if the primary's host is lost. It fences itself if it reaches none. */
const peersOf = (context: SetContext) =>
  replicasOf(context).filter(
    (replica) =>
      replica.hostId !== context.primary.hostId &&
      !replica.awaitsCapacity &&
      !hostOf(context, replica).isLost,
  );

function addedDatabasesOf({ addedDatabases }: ReplicaSet): ServerPlan['addedDatabases'] {
  const namesOf = (isDropped: boolean) =>
    (addedDatabases ?? []).flatMap(({ name, status }) =>
      (status === 'DELETING') === isDropped ? name : [],
    );
  return { kept: namesOf(false), dropped: namesOf(true) };
}

const membersOf = ({ members }: SetContext) =>
  members
    .filter(({ awaitsCapacity }) => !awaitsCapacity)
    .map((member) => ({
      address: addressOf(member),
      copy: `${member.id}/${member.dataGeneration}`,
    }));

type Outline = Pick<
  ReplicaSet,
  'id' | 'engine' | 'version' | 'image' | 'databaseName' | 'storageGb'
> &
  Partial<ReplicaSet>;

/** Says how each server is to be, from the rows alone. */
@Injectable()
export class ServerPlans {
  constructor(private readonly workerKey: WorkerKey) {}

  of(context: SetContext, member: Datastore): ServerPlan {
    const { set, primary, logins, roles, tls } = context;
    const { maxMemoryMb, evictionPolicy, isPersistent } = set;
    const asPrimary = () => ({
      parameters: set.parameters,
      mayInitialize: member.servedDataGeneration === null,
      isSynchronous: commitsWaitForReplica(context),
      peers: peersOf(context).map(addressOf),
      upgradeId:
        set.upgrade?.phase === 'finishing' && !set.upgrade.failure ? set.upgrade.id : undefined,
    });
    // A replica gets parameters only once its primary has run with them.
    const asReplica = () =>
      ({
        role: 'replica',
        source: addressOf(primary),
        parameters: set.lastGoodParameters,
      }) as const;
    return {
      ...this.offline(set),
      ...(member === primary ? asPrimary() : asReplica()),
      ...(electsItsPrimary(set) && { peers: [], members: membersOf(context) }),
      address: addressOf(member),
      dataGeneration: member.dataGeneration,
      memoryMb: (member.formerSize ?? set).memoryMb,
      tls,
      roles,
      addedDatabases: addedDatabasesOf(set),
      logins: acceptedLoginsOf(logins),
      users: ENGINES[set.engine].hasAlternateUser
        ? [set.username, alternateUserOf(set.username)]
        : [set.username],
      ...(maxMemoryMb &&
        evictionPolicy && { cache: { maxMemoryMb, evictionPolicy, isPersistent } }),
    };
  }

  /** The primary, read-only for a switchover or an upgrade. Its replicas still stream from it. */
  demoted(context: SetContext): ServerPlan {
    const isUpgradeSource = isPausedForUpgrade(context.set);
    return { ...this.of(context, context.primary), role: 'replica', isUpgradeSource };
  }

  /** A replica that starts on the data that it has, since its primary is fenced. */
  detached(context: SetContext, replica: Datastore): ServerPlan {
    return { ...this.of(context, replica), source: undefined };
  }

  /** For a helper that takes or restores a backup, and so needs none of the tenant's logins. */
  offline(set: Outline): ServerPlan {
    const { id, engine, image, storageGb, memoryMb = DEFAULT_MEMORY_MB } = set;
    if (!image) throw new Error(`${id} is in the dedicated tier, and has no image`);
    const { tenantUser } = ENGINES[engine];
    return {
      engine,
      storageGb,
      memoryMb,
      version: set.version,
      image,
      database: set.databaseName,
      address: '127.0.0.1',
      role: 'primary',
      dataGeneration: 1,
      parameters: {},
      mayInitialize: false,
      isSynchronous: false,
      // MariaDB takes a view only if the user who defined it exists.
      users: [tenantUser],
      logins: [
        { username: tenantUser, password: this.workerKey.digest(`unused password of ${id}`) },
      ],
      systemPassword: this.workerKey.digest(`system password of ${id}`),
      monitorPassword: this.workerKey.digest(`monitor password of ${id}`),
    };
  }
}
