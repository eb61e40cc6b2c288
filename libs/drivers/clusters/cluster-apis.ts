import { Injectable } from '@nestjs/common';
import type { OnModuleDestroy } from '@nestjs/common';
import { SECOND_MS } from '#platform';
import { ignoreNotRunning } from '../docker/docker-errors.js';
import { Exec } from '../docker/exec.js';
import { ClusterFault } from './cluster-engine.js';
import type { ClusterApi, ClusterEngine, ClusterSpec, ClusterTunnel } from './cluster-engine.js';

const IDLE_SECONDS = 30;
const READ_TIMEOUT_MS = 5 * SECOND_MS;

/**
 * Connects to each cluster's API through a process inside the cluster's proxy container, so a
 * worker needs no route into the VPC. Each connection costs an exec, so connections are reused
 * across reconciles.
 */
@Injectable()
export class ClusterApis implements OnModuleDestroy {
  private readonly connections = new Map<string, { api: ClusterApi; idle: NodeJS.Timeout }>();

  constructor(private readonly exec: Exec) {}

  /** @param controlIds the containers of the cluster's running control nodes. */
  async of(engine: ClusterEngine, cluster: ClusterSpec, proxyId: string, controlIds: string[]) {
    const known = this.connections.get(proxyId);
    known?.idle.refresh();
    if (known) return known.api;
    const api = await engine.connect(cluster, this.tunnelOf(proxyId, controlIds));
    const idle = setTimeout(() => this.disconnect(proxyId), IDLE_SECONDS * SECOND_MS).unref();
    this.connections.set(proxyId, { api, idle });
    return api;
  }

  /**
   * Closes the connection. The next reconcile connects again, and rereads the credentials from a
   * control node.
   */
  disconnect(proxyId: string): void {
    const known = this.connections.get(proxyId);
    clearTimeout(known?.idle);
    known?.api.close();
    this.connections.delete(proxyId);
  }

  onModuleDestroy(): void {
    for (const proxyId of this.connections.keys()) this.disconnect(proxyId);
  }

  private tunnelOf(proxyId: string, controlIds: string[]): ClusterTunnel {
    return {
      dial: (to) =>
        this.exec.open(proxyId, ['socat', '-t', '0', '-T', `${2 * IDLE_SECONDS}`, '-', to]),
      read: async (path) => {
        for (const id of controlIds) {
          const read = await this.exec
            .run(id, ['cat', path], READ_TIMEOUT_MS)
            .catch(ignoreNotRunning);
          if (read?.exitCode === 0) return read.stdout;
        }
        throw new ClusterFault('No control node has started.');
      },
    };
  }
}
