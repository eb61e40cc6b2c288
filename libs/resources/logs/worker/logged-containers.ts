import { Injectable } from '@nestjs/common';
import { CONTAINER_REMOVING, Containers, DockerError } from '#drivers';
import type { Owner } from '#drivers';
import {
  currentContext,
  currentHostId,
  Database,
  databaseNow,
  Handles,
  Hooks,
  log,
  MINUTE_MS,
  SECOND_MS,
  untilAnyAborts,
  withContext,
} from '#platform';
import { lineTimeOf } from '../line-format.js';
import type { Line } from '../line-format.js';
import { logSubjectOf } from '../log-source.entity.js';
import type { LogSource } from '../log-source.entity.js';
import { LogWriter } from '../log-writer.js';
import { LogsStore } from '../logs.store.js';
import { SourcesStore } from '../sources.store.js';
import { LogCopier } from './log-copier.js';

const COPY_MS = 2 * MINUTE_MS;
/** A failover removes the old primary's container, and must not wait for a large log. */
const URGENT_COPY_MS = 0.5 * SECOND_MS;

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
    private readonly writer: LogWriter,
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

  /** An outage holds up the removal. A log that Docker refuses to read, or reads too slowly, does not. */
  @Handles(CONTAINER_REMOVING)
  async copyLastLines(idOrName: string): Promise<void> {
    const found = await this.containers.inspectWithOwner(idOrName);
    if (!found || !this.hasLog(found.owner) || found.container.phase === 'created') return;
    const { id, phase } = found.container;
    // Otherwise it could write more between this copy and its removal.
    if (phase !== 'exited' && phase !== 'dead') await this.containers.kill(id);
    const source = (await this.sources.ofContainer(id)) ?? (await this.register(found.owner, id));
    if (!source) return;

    const context = currentContext();
    const deadline = AbortSignal.timeout(context.work?.isUrgent ? URGENT_COPY_MS : COPY_MS);
    try {
      await untilAnyAborts([context.signal, deadline], (signal) =>
        withContext({ ...context, signal }, () => this.copyToEnd(source)),
      );
    } catch (err) {
      if (!(err instanceof DockerError) && !deadline.aborted) throw err;
      log.warn({ err, ...found.owner }, "a container's last lines could not be copied");
      await this.markCutOff(source);
    }
    await this.copier.forget(source);
  }

  private async copyToEnd(first: LogSource): Promise<void> {
    let source: LogSource | null = first;
    while (source && !(await this.copier.copy([source]))) {
      source = await this.sources.ofContainer(first.containerId);
    }
  }

  private markCutOff({ logId, number }: LogSource): Promise<void> {
    const message = '[The container was removed before its last lines could be copied.]';
    const marker: Line = {
      at: lineTimeOf(databaseNow()),
      stream: 'cloudyard',
      source: number,
      message,
    };
    return this.writer.append(new Map([[logId, [marker]]]));
  }
}
