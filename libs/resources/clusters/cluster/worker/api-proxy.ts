import { hash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { busyPortOf, Containers, Haproxy } from '#drivers';
import type { Credentials, Owner } from '#drivers';
import { HostPorts, KnownHosts } from '#resources/hosts';
import { CLUSTER, CREDENTIALS_PLACE } from '../cluster.entity.js';
import { Records } from './cluster-recorder.js';
import type { Site } from './cluster-context.js';

export const frontOf = ({ cluster }: Site): Owner => ({
  kind: `${CLUSTER.name}.front`,
  id: cluster.id,
});

/** The HAProxy that all of a cluster's clients, and its worker, go through. */
@Injectable()
export class Front {
  constructor(
    private readonly hosts: KnownHosts,
    private readonly containers: Containers,
    private readonly haproxy: Haproxy,
    private readonly hostPorts: HostPorts,
    private readonly records: Records,
  ) {}

  /**
   * Resolves to its container, once that runs with the present credentials. It is replaced when
   * they change, which also ends the connections of the old ones.
   */
  async provide(site: Site, runningId?: string): Promise<string | undefined> {
    const { cluster, engine, spec, key, network, run } = site;
    const sealed = cluster.sealedCredentials;
    const files = engine.proxyFiles(
      spec,
      sealed ? (key.open(sealed, CREDENTIALS_PLACE) as Credentials) : undefined,
    );
    const frontDigest = hash('sha256', JSON.stringify(files));
    if (runningId && frontDigest === cluster.frontDigest) return runningId;
    if (runningId) await this.containers.remove(runningId);

    const { address } = this.hosts.publishing();
    const ports = (await this.hostPorts.heldBy(cluster.id)).map((held) => ({ ...held, address }));
    const attachment = { network: network.owner, address: cluster.frontAddress };
    const container = await this.haproxy.ensure({ owner: frontOf(site), attachment, ports });
    if (container?.phase !== 'created') return undefined;
    await this.containers.write(container.id, files);
    try {
      await this.containers.start(container.id);
    } catch (error) {
      const port = busyPortOf(error);
      if (!port) throw error;
      await run.write(() => this.hostPorts.pickAgain(cluster.id, port));
      return undefined;
    }
    await this.records.cluster(site, {
      frontDigest,
      endpoint: `${spec.publicHost}:${ports[0]?.hostPort ?? ''}`,
    });
    return container.id;
  }
}
