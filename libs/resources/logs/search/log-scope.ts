import { Injectable } from '@nestjs/common';
import { isUUID } from 'class-validator';
import { ApiError, assertPermitted, currentActor, quote } from '#platform';
import { Dependencies } from '#resources/model';
import { LOG_PERMISSIONS, LOG_TYPES, readableLogTypes } from '../log-types.js';
import type { LogType } from '../log-types.js';
import type { Log } from '../log.entity.js';
import { LogsStore } from '../logs.store.js';
import { SourcesStore } from '../sources.store.js';

/** The logs that a request reads. */
export interface LogScope {
  tenantId: string;
  types: LogType[];
  /** Set for one resource's log, with the number of its next line. */
  log?: Pick<Log, 'id' | 'endLine'>;
  /** Set for one member of a group: the numbers of its containers. */
  sources?: number[];
}

/** Finds the logs that a request names, and checks that the caller may read them. */
@Injectable()
export class LogScopes {
  constructor(
    private readonly logs: LogsStore,
    private readonly sources: SourcesStore,
    private readonly resources: Dependencies,
  ) {}

  ofTenant(type?: LogType): LogScope {
    if (type) assertPermitted(LOG_PERMISSIONS[type]);
    const isAskedFor = (it: LogType) =>
      !type || it === type || (type === 'instance' && it === 'group');
    return { tenantId: currentActor().tenantId, types: readableLogTypes().filter(isAskedFor) };
  }

  /** @param given is the id or the name of a resource, which may be gone. */
  async ofResource(given: string, type?: LogType): Promise<LogScope> {
    const { tenantId } = currentActor();
    const ref = given.trim().toLowerCase();
    const found = isUUID(ref, 'loose')
      ? await this.findById(tenantId, ref)
      : await this.findByName(tenantId, ref, type);
    if (!found) {
      const kinds =
        'instances, groups, jobs, builds, functions, and dedicated databases and caches';
      const message = type
        ? `No ${type} ${quote(given)} has a log.`
        : `There is no log of ${quote(given)}. Logs are kept for ${kinds}, from their first start.`;
      throw new ApiError('NOT_FOUND', message);
    }
    assertPermitted(LOG_PERMISSIONS[found.type]);
    return { tenantId, types: [found.type], log: found.log, sources: found.sources };
  }

  private async findById(tenantId: string, id: string) {
    const log = await this.logs.find(tenantId, id);
    if (log) return { log, type: log.type, sources: undefined };
    return (await this.findMember(tenantId, { id })) ?? this.findUnwritten(tenantId, id);
  }

  private async findByName(tenantId: string, name: string, type?: LogType) {
    const log = await this.logs.findByName(tenantId, name, type);
    if (log) return { log, type: log.type, sources: undefined };
    return (type ?? 'instance') === 'instance' ? this.findMember(tenantId, { name }) : undefined;
  }

  private async findMember(tenantId: string, member: { id: string } | { name: string }) {
    const containers = await this.sources.ofMember(tenantId, member);
    const [newest] = containers;
    const log = newest && (await this.logs.find(tenantId, newest.logId));
    if (!log) return undefined;
    const own = containers.filter(({ memberId }) => memberId === newest.memberId);
    return { log, type: 'instance' as const, sources: own.map(({ number }) => number) };
  }

  /** A resource that has yet to start has an empty log. */
  private async findUnwritten(tenantId: string, id: string) {
    const typeName = (await this.resources.typeOf(tenantId, id))?.replace('scaling ', '');
    const type = LOG_TYPES.find((it) => it === typeName);
    return type && { log: { id, endLine: 0 }, type, sources: undefined };
  }
}
