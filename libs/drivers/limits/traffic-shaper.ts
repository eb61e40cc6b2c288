import { Injectable } from '@nestjs/common';
import { Outage, SECOND_MS } from '#platform';
import type { ContainerState } from '../docker/container-state.js';
import { shellScript } from '../docker/scripts.js';
import { HostAgent } from './host-agent.js';

const SCRIPT = {
  name: 'shape',
  cmd: shellScript('limits/scripts/shape.sh')(),
  timeoutMs: 5 * SECOND_MS,
};
const BYTES_PER_MBIT = 125_000;
const BURST_SECONDS = 0.01;
/** A bucket must hold the largest packet that segmentation offload makes. */
const MIN_BURST_BYTES = 131_072;
const BUCKET_DEVICES = ['limit-in', 'limit-out'];
/** Docker's names. Whatever else a cluster's node has made carries traffic within that node. */
const DOCKER_DEVICES = /^eth\d+$/;

/** An item of `tc -json qdisc show`. Every device that is up has at least one. */
interface Qdisc {
  kind: string;
  dev: string;
  options?: { rate?: number };
}

type Process = Pick<ContainerState, 'id' | 'pid'>;

export type Shaping =
  /** `mbps` is the limit that the kernel reports, and 0 if there is none. */
  | { is: 'observed'; mbps: number; error?: string }
  /** The process is no longer the container's. */
  | { is: 'gone' }
  | { is: 'unanswered' };

/** The limit that holds for all of these devices in both directions, or 0. */
function limitOf(qdiscs: Qdisc[], devices: string[]): number {
  const find = (kind: string, device: string) =>
    qdiscs.find((it) => it.kind === kind && it.dev === device);
  if (!devices.every((device) => find('clsact', device))) return 0;
  const rates = BUCKET_DEVICES.map((device) => find('tbf', device)?.options?.rate ?? 0);
  return rates.includes(0) ? 0 : Math.round(Math.max(...rates) / BYTES_PER_MBIT);
}

/**
 * Limits a running container's bandwidth with tc, inside its network namespace. The limit lasts as
 * long as that namespace, and changing it takes `NET_ADMIN`.
 */
@Injectable()
export class TrafficShaper {
  constructor(private readonly agent: HostAgent) {}

  /** Changes nothing if the container has this limit already. @param mbps is 0 for no limit. */
  async limit(container: Process, mbps: number, names = DOCKER_DEVICES): Promise<Shaping> {
    let report = await this.ask(container, 'show');
    if (report.is !== 'shown') return report;
    const present = [...new Set(report.qdiscs.map(({ dev }) => dev))];
    const devices = present.filter((device) => names.test(device));
    const hasBuckets = BUCKET_DEVICES.some((device) => present.includes(device));
    if (limitOf(report.qdiscs, devices) === mbps && hasBuckets === mbps > 0)
      return { is: 'observed', mbps };

    if (hasBuckets) report = await this.ask(container, 'remove', ...devices);
    const burstBytes = Math.max(mbps * BYTES_PER_MBIT * BURST_SECONDS, MIN_BURST_BYTES);
    if (mbps > 0) report = await this.ask(container, 'add', mbps, burstBytes, ...devices);
    if (report.is !== 'shown') return report;
    return { is: 'observed', mbps: limitOf(report.qdiscs, devices), error: report.error };
  }

  /** Tries a limit on the agent itself. Resolves to why the host cannot limit, if it cannot. */
  async test({ pid }: Process, mbps: number): Promise<string | undefined> {
    // The agent's own cgroup is the root of its namespace, so that path names no container.
    const shaping = await this.limit({ id: '/', pid }, mbps, /^lo$/);
    if (shaping.is !== 'observed') throw new Outage("The host's agent is not answering.");
    return shaping.mbps === mbps ? undefined : (shaping.error ?? 'The kernel reports no limit.');
  }

  private async ask({ id, pid }: Process, ...request: (string | number)[]) {
    const lines = await this.agent.ask(SCRIPT, [id, pid, ...request].join(' '));
    if (!lines) return { is: 'unanswered' } as const;
    if (lines[0] === 'gone') return { is: 'gone' } as const;
    const json = lines.find((line) => line.startsWith('['));
    const error = lines.find((line) => line !== json);
    return { is: 'shown', qdiscs: JSON.parse(json ?? '[]') as Qdisc[], error } as const;
  }
}
