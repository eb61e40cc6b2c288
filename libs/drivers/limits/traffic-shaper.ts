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
type Request = (string | number)[];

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

function shapingIn(lines: string[], devices: string[]): Shaping {
  const isJson = (line: string) => line.startsWith('[');
  const json = lines.findLast(isJson);
  const mbps = limitOf(JSON.parse(json ?? '[]') as Qdisc[], devices);
  return { is: 'observed', mbps, error: lines.find((line) => !isJson(line)) };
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
    const present = await this.ask(container, 'devices');
    if (!Array.isArray(present)) return present;
    const devices = present.filter((device) => names.test(device));
    const observe = async (...request: Request): Promise<Shaping> => {
      const lines = await this.ask(container, ...request);
      return Array.isArray(lines) ? shapingIn(lines, devices) : lines;
    };

    let shaping: Shaping = { is: 'observed', mbps: 0 };
    if (BUCKET_DEVICES.some((device) => present.includes(device))) {
      shaping = await observe('show');
      if (shaping.is !== 'observed' || (mbps > 0 && shaping.mbps === mbps)) return shaping;
      shaping = await observe('remove', ...devices);
    }
    const burstBytes = Math.max(mbps * BYTES_PER_MBIT * BURST_SECONDS, MIN_BURST_BYTES);
    return mbps > 0 ? observe('add', mbps, burstBytes, ...devices) : shaping;
  }

  /** Tries a limit on the agent itself. Resolves to why the host cannot limit, if it cannot. */
  async test({ pid }: Process, mbps: number): Promise<string | undefined> {
    // The agent's own cgroup is the root of its namespace, so that path names no container.
    const shaping = await this.limit({ id: '/', pid }, mbps, /^lo$/);
    if (shaping.is !== 'observed') throw new Outage("The host's agent is not answering.");
    return shaping.mbps === mbps ? undefined : (shaping.error ?? 'The kernel reports no limit.');
  }

  private async ask({ id, pid }: Process, ...request: Request): Promise<string[] | Shaping> {
    const lines = await this.agent.ask(SCRIPT, [id, pid, ...request].join(' '));
    if (!lines) return { is: 'unanswered' };
    return lines[0] === 'gone' ? { is: 'gone' } : lines;
  }
}
