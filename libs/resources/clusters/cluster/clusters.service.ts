import { Inject, Injectable } from '@nestjs/common';
import { Database, Page, SETTINGS } from '#platform';
import type { PageQuery, Settings } from '#platform';
import { Ledger } from '#reconcile';
import type { Change } from '#reconcile';
import { History } from '#resources/history';
import { deletionOf, nextGenerationOf } from '#resources/model';
import { assertStatus } from './cluster-status.js';
import type { ClusterWithNodes } from './cluster.dto.js';
import { CLUSTER, Cluster } from './cluster.entity.js';
import type { ClusterStatus } from './cluster.entity.js';
import { ClustersStore } from './clusters.store.js';
import { releasesOf } from './releases.js';
import type { Release } from './releases.js';

@Injectable()
export class ClustersService {
  readonly releases: Release[];

  constructor(
    @Inject(SETTINGS) settings: Settings,
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly store: ClustersStore,
    private readonly history: History,
  ) {
    this.releases = releasesOf(settings);
  }

  private get clusters() {
    return this.db.owned(Cluster, 'cluster');
  }

  async list(query: PageQuery): Promise<Page<ClusterWithNodes>> {
    const { items, nextCursor } = await this.clusters.page(query);
    return new Page(await this.store.allWithNodes(items), nextCursor);
  }

  get(ref: string): Promise<Cluster> {
    return this.clusters.get(ref);
  }

  async getWithNodes(ref: string): Promise<ClusterWithNodes> {
    return this.store.withNodes(await this.get(ref));
  }

  async lock(ref: string, allowed?: ClusterStatus[]): Promise<Cluster> {
    const cluster = await this.clusters.lock(ref);
    assertStatus(cluster, allowed);
    return cluster;
  }

  async delete(ref: string): Promise<Change<ClusterWithNodes>> {
    const cluster = await this.clusters.lock(ref);
    return this.submitChange(cluster, 'cluster.delete', {}, deletionOf(cluster));
  }

  /** Writes `fields` to a locked cluster, records the action, and asks a worker to carry it out. */
  async submitChange(
    cluster: Cluster,
    action: `cluster.${string}`,
    details: object,
    fields: Partial<Cluster> = {},
  ) {
    await this.clusters.update(cluster, { ...fields, ...nextGenerationOf(cluster) });
    await this.history.record(action, cluster, { name: cluster.name, ...details });
    const accepted = await this.getWithNodes(cluster.id);
    const reload = () => this.store.reloadWithNodes(cluster);
    return this.ledger.changeOf([{ kind: CLUSTER, resource: cluster }], accepted, reload);
  }
}
