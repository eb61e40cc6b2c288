import { Injectable } from '@nestjs/common';
import type { OnModuleDestroy } from '@nestjs/common';
import { SECOND_MS } from '#platform';
import { unlessDown } from '../docker/answers.js';
import { Exec } from '../docker/exec.js';
import { ClusterFault } from './cluster-engine.js';
import type { ClusterApi, ClusterEngine, ClusterSpec, Line } from './cluster-engine.js';

const IDLE_SECONDS = 30;
const READ_TIMEOUT_MS = 5 * SECOND_MS;

/**
 * Reaches clusters' APIs through a process inside each one's front, so that a worker needs no route
 * into a VPC. That costs an exec for each connection, so connections are kept between turns.
 */
@Injectable()
export class ClusterApis implements OnModuleDestroy {
  private readonly kept = new Map<string, { api: ClusterApi; idle: NodeJS.Timeout }>();

  constructor(private readonly exec: Exec) {}

  /** @param controlIds the containers of its control nodes that are running. */
  async of(engine: ClusterEngine, cluster: ClusterSpec, frontId: string, controlIds: string[]) {
    const known = this.kept.get(frontId);
    known?.idle.refresh();
    if (known) return known.api;
    const api = await engine.connect(cluster, this.lineOf(frontId, controlIds));
    const idle = setTimeout(() => this.drop(frontId), IDLE_SECONDS * SECOND_MS).unref();
    this.kept.set(frontId, { api, idle });
    return api;
  }

  /** The next turn connects anew, with what the control nodes say then. */
  drop(frontId: string): void {
    const known = this.kept.get(frontId);
    clearTimeout(known?.idle);
    known?.api.close();
    this.kept.delete(frontId);
  }

  onModuleDestroy(): void {
    for (const frontId of this.kept.keys()) this.drop(frontId);
  }

  private lineOf(frontId: string, controlIds: string[]): Line {
    return {
      dial: (to) =>
        this.exec.open(frontId, ['socat', '-t', '0', '-T', `${2 * IDLE_SECONDS}`, '-', to]),
      read: async (path) => {
        for (const id of controlIds) {
          const read = await this.exec.run(id, ['cat', path], READ_TIMEOUT_MS).catch(unlessDown);
          if (read?.exitCode === 0) return read.stdout;
        }
        throw new ClusterFault('No control node has started.');
      },
    };
  }
}
