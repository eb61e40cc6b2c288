import { Injectable } from '@nestjs/common';
import { DockerError, Logs, nameOf } from '#drivers';
import { Database, Handles, Hooks, log, onHost, Outage } from '#platform';
import { logSubjectOf } from '#resources/logs';
import type { LogSubject } from '#resources/logs';
import type { LogExcerpt } from '../instance-console.dto.js';
import { INSTANCE_LOG_SUBJECT, InstanceLogs } from '../instance-logs.js';
import { INSTANCE, Instance } from '../instance.entity.js';
import { ownerOf } from './instance-context.js';

const isContainerGone = (error: unknown) =>
  error instanceof DockerError && [404, 409].includes(error.status);

@Injectable()
export class ContainerLogs extends InstanceLogs {
  constructor(
    private readonly db: Database,
    private readonly logs: Logs,
    private readonly hooks: Hooks,
  ) {
    super();
  }

  @Handles(logSubjectOf(INSTANCE.name))
  async subjectOf(id: string): Promise<LogSubject | undefined> {
    const instance = await this.db.unscoped(Instance).findOneBy({ id });
    if (!instance) return undefined;
    const { tenantId, name } = instance;
    const claimed = (await this.hooks.call(INSTANCE_LOG_SUBJECT, instance)).find(Boolean);
    return claimed ?? { log: { id, tenantId, type: 'instance', name } };
  }

  async lastOf(id: string, lines: number): Promise<string | undefined> {
    const instance = await this.db.unscoped(Instance).findOneBy({ id });
    if (!instance) return undefined;
    try {
      const container = nameOf(ownerOf(instance));
      return (await onHost(instance.hostId, () => this.logs.tail(container, lines))).text;
    } catch (err) {
      if (!isContainerGone(err) && !(err instanceof Outage)) throw err;
      log.debug({ err, instance_id: id }, "an instance's last output could not be read");
      return undefined;
    }
  }

  async after(instance: Instance, cursor: LogExcerpt['cursor']): Promise<LogExcerpt> {
    try {
      const container = nameOf(ownerOf(instance));
      return await onHost(instance.hostId, () => this.logs.after(container, cursor));
    } catch (error) {
      if (!isContainerGone(error)) throw error;
      return { text: '', cursor };
    }
  }
}
