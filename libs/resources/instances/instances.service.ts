import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import {
  ApiError,
  assertPermitted,
  assertVersion,
  beingDeleted,
  changedFields,
  Database,
  FOR_UPDATE,
  Handles,
  invalidField,
  MAP_LIMITS,
  quote,
} from '#platform';
import type { ExpectedVersion, Page } from '#platform';
import { Ledger, withReason } from '#reconcile';
import type { Change, Work } from '#reconcile';
import { History } from '#resources/history';
import { Placements } from '#resources/hosts';
import { Quotas } from '#resources/identity';
import { deletionOf, forcedDeletionOf, nextGenerationOf } from '#resources/model';
import { InstanceDependents } from './instance-dependents.js';
import { InstanceLauncher } from './instance-launcher.js';
import { amountsOf, sizeOf } from './instance-types.js';
import type { InstancesQuery } from './instance.dto.js';
import { INSTANCE, Instance } from './instance.entity.js';
import { hasAllTags } from './instances.store.js';

/** Which instance, and which version of it the caller has seen. */
export interface InstanceRef {
  ref: string;
  version?: ExpectedVersion;
}

/** Null removes a key. */
export type MapEdit = Record<string, string | null>;

const REFUSAL_BY_WANTED = {
  running: 'is not paused',
  paused: 'is paused; resume or stop it',
  stopped: 'is stopped',
  abandoned: 'could not be launched; start it to try again, or delete it',
};

/**
 * Changes the desired state of instances. Rules check `wanted` and not the status, so a request
 * need not wait for the one before.
 */
@Injectable()
export class InstancesService {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly quotas: Quotas,
    private readonly placements: Placements,
    private readonly launcher: InstanceLauncher,
    private readonly dependents: InstanceDependents,
    private readonly history: History,
  ) {}

  private get instances() {
    return this.db.owned(Instance, 'instance');
  }

  list(query: InstancesQuery): Promise<Page<Instance>> {
    const where = query.tag.length > 0 ? { labels: hasAllTags(query.tag) } : {};
    return this.instances.page(query, { where });
  }

  get(ref: string): Promise<Instance> {
    return this.instances.get(ref);
  }

  among(ids: string[]): Promise<Instance[]> {
    return this.instances.find({ id: In(ids) });
  }

  async start(target: InstanceRef): Promise<Change<Instance>> {
    await this.quotas.lock();
    const instance = await this.lock(target, 'running', 'stopped', 'abandoned');
    const placed = instance.wanted === 'abandoned' ? await this.launcher.readmit(instance) : {};
    const isDown = instance.status === 'STOPPED' || instance.status === 'ERROR';
    const starting = isDown
      ? ({ status: 'STARTING', statusReason: null, restarts: 0 } as const)
      : {};
    return this.requestChange(instance, 'start', {
      wanted: 'running',
      holdsQuota: true,
      ...starting,
      ...placed,
    });
  }

  async stop(target: InstanceRef): Promise<Change<Instance>> {
    const instance = await this.lock(target, 'running', 'paused', 'stopped');
    return this.requestChange(instance, 'stop', { wanted: 'stopped' });
  }

  async pause(target: InstanceRef): Promise<Change<Instance>> {
    const instance = await this.lock(target, 'running');
    const { name, status, restarts, statusReason } = instance;
    if (status === 'ERROR' || (status === 'STARTING' && restarts > 0)) {
      const message = `The instance ${quote(name)} is not running.`;
      throw new ApiError('INSTANCE_NOT_RUNNING', withReason(message, statusReason));
    }
    return this.requestChange(instance, 'pause', { wanted: 'paused' });
  }

  async resume(target: InstanceRef): Promise<Change<Instance>> {
    return this.requestChange(await this.lock(target, 'paused'), 'resume', { wanted: 'running' });
  }

  async resize(target: InstanceRef, type: string): Promise<Change<Instance>> {
    await this.quotas.lock();
    const instance = await this.lock(target, 'running', 'paused', 'stopped');
    const size = sizeOf(type);
    const before = amountsOf(instance);
    const after = amountsOf(size);
    await this.quotas.assertAvailable({
      vcpus: after.vcpus - before.vcpus,
      memoryMb: after.memoryMb - before.memoryMb,
    });
    await this.placements.resize(instance.id, { cpus: after.vcpus, memoryMb: after.memoryMb });
    return this.requestChange(
      instance,
      'resize',
      { ...size, hasStrictDiskSize: true },
      {
        instance_type: type,
        changes: changedFields({ instance_type: instance.instanceType }, { instance_type: type }),
      },
    );
  }

  /** @param graceSeconds drains the instance first, and then gives it this long to exit. */
  async delete(target: InstanceRef, graceSeconds: number | null = null): Promise<Change<Instance>> {
    const instance = await this.lock(target);
    await this.dependents.stopTraffic(instance.id);
    const fields = { ...deletionOf(instance), statusReason: 'It is being deleted.', graceSeconds };
    return this.requestChange(instance, 'terminate', fields);
  }

  @Handles(forcedDeletionOf('instance'))
  async deleteByForce(id: string): Promise<void> {
    assertPermitted('instance:terminate');
    await this.delete({ ref: id });
  }

  async annotate(
    target: InstanceRef,
    edits: { metadata?: MapEdit; labels?: MapEdit },
  ): Promise<void> {
    const instance = await this.lock(target);
    await this.instances.update(instance, {
      metadata: edited('metadata', instance.metadata, edits.metadata),
      labels: edited('labels', instance.labels, edits.labels),
      version: instance.version + 1,
    });
    await this.history.record('instance.annotate', instance, {
      name: instance.name,
      metadata_keys: edits.metadata && Object.keys(edits.metadata),
      label_keys: edits.labels && Object.keys(edits.labels),
    });
  }

  /** Locks an instance that is not being deleted, so that it cannot be deleted until the commit. */
  lockUndeleted(ref: string): Promise<Instance> {
    return this.lock({ ref }, 'running', 'paused', 'stopped', 'abandoned');
  }

  lockAny(id: string): Promise<Instance | undefined> {
    return this.instances.lookUp(id, { lock: FOR_UPDATE });
  }

  /** Records a change to a locked instance's volumes or groups. The answer also waits for `more`. */
  requestAttachmentChange(instance: Instance, verb: string, details: object, more?: Work[]) {
    return this.requestChange(instance, verb, {}, details, more);
  }

  /** @param allowed the values of `wanted` from which the change is possible. Any, if none is given. */
  private async lock({ ref, version }: InstanceRef, ...allowed: Instance['wanted'][]) {
    const instance = await this.instances.lock(ref);
    assertVersion(instance, version);
    if (allowed.length === 0) return instance;
    if (instance.deletedAt) throw beingDeleted('instance', instance.name);
    if (allowed.includes(instance.wanted)) return instance;
    const message = `The instance ${quote(instance.name)} ${REFUSAL_BY_WANTED[instance.wanted]}.`;
    throw new ApiError('CONFLICT', message);
  }

  private async requestChange(
    instance: Instance,
    verb: string,
    fields: Partial<Instance>,
    details = {},
    more?: Work[],
  ) {
    const { name, version } = instance;
    const counted = { ...fields, version: version + 1, ...nextGenerationOf(instance) };
    await this.instances.update(instance, counted);
    await this.history.record(`instance.${verb}`, instance, { name, ...details });
    return this.ledger.change(INSTANCE, Instance, instance, more);
  }
}

function edited(field: string, map: Record<string, string>, edit: MapEdit = {}) {
  const entries = Object.entries({ ...map, ...edit }).flatMap(([key, value]) =>
    value === null ? [] : [[key, value] as const],
  );
  if (entries.length <= MAP_LIMITS.entries) return Object.fromEntries(entries);
  throw invalidField(
    field,
    `would have ${entries.length} keys; the limit is ${MAP_LIMITS.entries}`,
  );
}
