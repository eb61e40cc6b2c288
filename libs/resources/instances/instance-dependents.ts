import { Injectable } from '@nestjs/common';
import { Database, Hooks, log } from '#platform';
import type { Hook } from '#platform';

// Hooks for what sends traffic to instances, such as balancers, so that instances import none of it.

/**
 * A handler stops sending the instance new traffic. Handlers run in the transaction that deletes
 * the instance.
 */
export const INSTANCE_DELETED: Hook<[instanceId: string]> = { name: 'instance deleted' };

/** While any handler answers true, the instance keeps its row, and so its address. */
export const INSTANCE_HAS_TRAFFIC: Hook<[instanceId: string], boolean> = {
  name: 'instance has traffic',
};

/**
 * While any handler answers true, the instance is not told to stop. An open WebSocket is no request:
 * only the instance can close that properly, and it does so when it is told to stop.
 */
export const INSTANCE_HAS_REQUESTS: Hook<[instanceId: string], boolean> = {
  name: 'instance has requests',
};

/** Called after the commit. A crash loses the call, so a handler's owner must also poll. */
export const INSTANCES_CHANGED: Hook<[instanceIds: string[]]> = { name: 'instances changed' };

/** Which of these instances belong to another resource, as a group's members and jobs do. */
export const INSTANCE_OWNERS: Hook<[instanceIds: string[]], { id: string; ownerId: string }[]> = {
  name: 'instance owners',
};

@Injectable()
export class InstanceDependents {
  constructor(
    private readonly db: Database,
    private readonly hooks: Hooks,
  ) {}

  /** The owner's id, by the id of each of these instances that has one. */
  async ownersOf(instances: { id: string }[]): Promise<Map<string, string>> {
    if (instances.length === 0) return new Map();
    const owned = await this.hooks.call(
      INSTANCE_OWNERS,
      instances.map(({ id }) => id),
    );
    return new Map(owned.flat().map(({ id, ownerId }) => [id, ownerId]));
  }

  notifyChanged(instanceIds: string[]): void {
    if (instanceIds.length === 0) return;
    this.db.afterCommit(() => {
      this.hooks.call(INSTANCES_CHANGED, instanceIds).catch((err: unknown) => {
        log.warn({ err }, 'could not notify dependents of changed instances; they will poll');
      });
    });
  }

  async stopTraffic(instanceId: string): Promise<void> {
    await this.hooks.call(INSTANCE_DELETED, instanceId);
  }

  async haveTraffic(instanceId: string): Promise<boolean> {
    return (await this.hooks.call(INSTANCE_HAS_TRAFFIC, instanceId)).includes(true);
  }

  async haveRequests(instanceId: string): Promise<boolean> {
    return (await this.hooks.call(INSTANCE_HAS_REQUESTS, instanceId)).includes(true);
  }
}
