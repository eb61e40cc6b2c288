import { Injectable } from '@nestjs/common';
import { Exec, Logs, nameOf, DockerError, Stats } from '#drivers';
import { Database, onHost, SECOND_MS } from '#platform';
import { Serves } from '#reconcile';
import type { InputOf } from '#reconcile';
import { containerNotRunning, EXEC, READ_LOGS, READ_STATS } from '../instance-console.dto.js';
import type { ExecDto, ExecResultDto, StatsDto } from '../instance-console.dto.js';
import { Instance } from '../instance.entity.js';
import { ownerOf } from './instance-context.js';

/** Serves the api's calls for an instance's logs, stats and commands. */
@Injectable()
export class InstanceConsole {
  constructor(
    private readonly logs: Logs,
    private readonly db: Database,
    private readonly stats: Stats,
    private readonly exec: Exec,
  ) {}

  @Serves(READ_LOGS)
  readLogs({ id, tail, cursor }: InputOf<typeof READ_LOGS>) {
    return this.inContainer(id, (container) =>
      tail === undefined ? this.logs.after(container, cursor) : this.logs.tail(container, tail),
    );
  }

  @Serves(READ_STATS)
  readStats({ id }: InputOf<typeof READ_STATS>) {
    return this.inContainer(id, (container) => this.measure(container));
  }

  @Serves(EXEC)
  runCommand(request: InputOf<typeof EXEC>) {
    return this.inContainer(request.id, (container) => this.run(container, request));
  }

  /** The api saw a container, but it may have stopped or gone since. */
  private async inContainer<T>(id: string, work: (container: string) => Promise<T>): Promise<T> {
    const instance = await this.db
      .unscoped(Instance)
      .findOne({ where: { id }, select: { hostId: true } });
    if (!instance) throw containerNotRunning();
    try {
      return await onHost(instance.hostId, () => work(nameOf(ownerOf({ id }))));
    } catch (error) {
      throw error instanceof DockerError && [404, 409].includes(error.status)
        ? containerNotRunning()
        : error;
    }
  }

  private async measure(container: string): Promise<StatsDto> {
    const usage = await this.stats.measure(container);
    if (!usage) throw containerNotRunning();
    const rounded = (percent: number) => Math.round(percent * 100) / 100;
    return {
      cpu_percentage: rounded(usage.cpuPercent),
      memory_usage_bytes: usage.memoryBytes,
      memory_limit_bytes: usage.memoryLimitBytes,
      memory_percentage: rounded((usage.memoryBytes / usage.memoryLimitBytes) * 100),
      network_rx_bytes: usage.receivedBytes,
      network_tx_bytes: usage.sentBytes,
      disk_read_bytes: usage.readBytes,
      disk_write_bytes: usage.writtenBytes,
    };
  }

  private async run(container: string, { cmd, timeout_seconds }: ExecDto): Promise<ExecResultDto> {
    const { exitCode, ...output } = await this.exec.runAtMost(
      container,
      cmd,
      timeout_seconds * SECOND_MS,
    );
    return { exit_code: exitCode, ...output, timed_out: exitCode === undefined };
  }
}
