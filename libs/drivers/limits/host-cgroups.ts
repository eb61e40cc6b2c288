import { Injectable } from '@nestjs/common';
import { Outage, SECOND_MS } from '#platform';
import { shellScript } from '../docker/scripts.js';
import type { Consumption } from '../docker/stats.js';
import { HostAgent } from './host-agent.js';

const SCRIPT = {
  name: 'cgroups',
  cmd: shellScript('limits/scripts/cgroups.sh')('/sys/fs/cgroup'),
  timeoutMs: 5 * SECOND_MS,
};
const MICROSECONDS = 1e6;

/** Reads the counters of all the current host's containers with one question to its agent. */
@Injectable()
export class HostCgroups {
  constructor(private readonly agent: HostAgent) {}

  /** By container id, ours or not. Rejects with an `Outage` if the agent is away. */
  async consumption(): Promise<Map<string, Consumption>> {
    const lines = await this.agent.ask(SCRIPT, '');
    if (!lines) throw new Outage("The host's agent is not answering.");
    // The agent is a container itself.
    if (lines.length === 0) throw new Outage("The host's agent finds no container's cgroup.");
    return new Map(
      lines.map((line) => {
        const [id = '', cpu, memory] = line.split(' ');
        return [id, { cpuSeconds: Number(cpu) / MICROSECONDS, memoryBytes: Number(memory) }];
      }),
    );
  }
}
