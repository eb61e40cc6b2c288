import { Injectable } from '@nestjs/common';
import { CONTAINER_REMOVING, Containers, DockerError } from '#drivers';
import type { Owner } from '#drivers';
import { currentHostId, Database, Handles, Hooks, log } from '#platform';
import { logSubjectOf } from '../log-source.entity.js';
import type { LogSource } from '../log-source.entity.js';
import { LogsStore } from '../logs.store.js';
import { SourcesStore } from '../sources.store.js';
import { LogCopier } from './log-copier.js';

/** Gives a container of the current host its log, and copies its last lines before it is removed. */
@Injectable()
export class LoggedContainers {
  constructor(
    private readonly db: Database,
    private readonly hooks: Hooks,
    private readonly containers: Containers,
    private readonly logs: LogsStore,
    private readonly sources: SourcesStore,
    private readonly copier: LogCopier,
  ) {}

  hasLog({ kind }: Owner): boolean {
    return this.hooks.handlersOf(logSubjectOf(kind)).length > 0;
  }

  /** Resolves to null for a container whose resource is gone. */
  async register({ kind, id }: Owner, containerId: string): Promise<LogSource | null> {
    const [subject] = await this.hooks.call(logSubjectOf(kind), id);
    if (!subject) return null;
    await this.db.transaction(async () => {
      await this.logs.ensure(subject.log);
      await this.sources.register(subject, containerId, currentHostId());
    });
    return this.sources.ofContainer(containerId);
  }

  /** An outage holds up the removal. A log that Docker refuses to read does not. */
  @Handles(CONTAINER_REMOVING)
  async copyLastLines(idOrName: string): Promise<void> {
    const found = await this.containers.inspectWithOwner(idOrName);
    if (!found || !this.hasLog(found.owner) || found.container.phase === 'created') return;
    const { id, phase } = found.container;
    try {
      // Otherwise it could write more between this copy and its removal.
      if (phase !== 'exited') await this.containers.kill(id);
      let source = (await this.sources.ofContainer(id)) ?? (await this.register(found.owner, id));
      while (source && !(await this.copier.copy([source])))
        source = await this.sources.ofContainer(id);
      if (source) await this.copier.forget(source);
    } catch (err) {
      if (!(err instanceof DockerError)) throw err;
      log.warn({ err, ...found.owner }, "a container's last lines could not be copied");
    }
  }
}
