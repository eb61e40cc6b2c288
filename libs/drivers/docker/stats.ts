import { Injectable } from '@nestjs/common';
import { ignoreNotRunning } from './docker-errors.js';
import { NANOS } from './container-spec.js';
import { Engine } from './engine.js';

export interface Usage {
  /** 100 is one core. */
  cpuPercent: number;
  memoryBytes: number;
  memoryLimitBytes: number;
  receivedBytes?: number;
  sentBytes?: number;
  readBytes?: number;
  writtenBytes?: number;
}

export interface Consumption {
  /** The total since the container started. */
  cpuSeconds: number;
  memoryBytes: number;
}

interface CpuSample {
  cpu_usage: { total_usage: number };
  system_cpu_usage?: number;
  online_cpus?: number;
}

/** Docker's statistics, in the forms of both cgroup versions. */
export interface RawStats {
  cpu_stats: CpuSample;
  precpu_stats: CpuSample;
  /** This is missing for a container that is removed while it is measured. */
  memory_stats?: { usage?: number; limit?: number; stats?: Partial<Record<string, number>> };
  networks?: Record<string, { rx_bytes: number; tx_bytes: number }>;
  blkio_stats?: { io_service_bytes_recursive?: { op: string; value: number }[] | null };
}

@Injectable()
export class Stats {
  constructor(private readonly engine: Engine) {}

  /**
   * Takes a second or two, because CPU use is the difference of two samples. Resolves to undefined
   * if the container is not running.
   */
  async measure(containerId: string): Promise<Usage | undefined> {
    const raw = await this.engine.stream((docker, options) =>
      docker.getContainer(containerId).stats({ ...options, stream: false }),
    );
    return usageOf(raw);
  }

  /** Reads the counters without waiting. Resolves to undefined if the container is not running. */
  async consumption(containerId: string): Promise<Consumption | undefined> {
    const raw = await this.engine
      .read((docker, options) =>
        docker.getContainer(containerId).stats({ ...options, stream: false, 'one-shot': true }),
      )
      .catch(ignoreNotRunning);
    const usage = raw && usageOf(raw);
    if (!usage) return undefined;
    return {
      cpuSeconds: raw.cpu_stats.cpu_usage.total_usage / NANOS,
      memoryBytes: usage.memoryBytes,
    };
  }
}

export function usageOf(raw: RawStats): Usage | undefined {
  const { cpu_stats: current, precpu_stats: before, memory_stats: memory } = raw;
  if (memory?.usage === undefined || memory.limit === undefined) return undefined;

  const used = current.cpu_usage.total_usage - before.cpu_usage.total_usage;
  const passed = (current.system_cpu_usage ?? 0) - (before.system_cpu_usage ?? 0);
  // As `docker stats` does, leave out the cache that the kernel would drop before it kills.
  const cache = memory.stats?.total_inactive_file ?? memory.stats?.inactive_file ?? 0;
  const networks = raw.networks && Object.values(raw.networks);
  const disks = raw.blkio_stats?.io_service_bytes_recursive;
  const disk = (op: string) =>
    sum(disks?.filter((entry) => entry.op.toLowerCase() === op).map(({ value }) => value));

  return {
    cpuPercent: used > 0 && passed > 0 ? (used / passed) * (current.online_cpus ?? 1) * 100 : 0,
    memoryBytes: cache < memory.usage ? memory.usage - cache : memory.usage,
    memoryLimitBytes: memory.limit,
    receivedBytes: sum(networks?.map(({ rx_bytes }) => rx_bytes)),
    sentBytes: sum(networks?.map(({ tx_bytes }) => tx_bytes)),
    readBytes: disk('read'),
    writtenBytes: disk('write'),
  };
}

/** A figure that the host does not count is left out, and not reported as zero. */
const sum = (values?: number[]) => (values?.length ? values.reduce((a, b) => a + b) : undefined);
