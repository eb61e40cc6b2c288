import type { Duplex } from 'node:stream';
import type { V1Pod } from '@kubernetes/client-node';
import type { ClusterApi, ClusterView, Credentials, NodeSpec } from '../cluster-engine.js';
import { issueTokens, revokeTokens } from './service-accounts.js';
import {
  throwClusterFault,
  ignoreApiStatus,
  KubernetesClient,
  statusOf,
} from './kubernetes-client.js';
import { isBoundToNode, nameOf, viewOf } from './kubernetes-view.js';

const NOT_FOUND = 404;
const TOO_MANY_REQUESTS = 429;
const UNFINISHED = 'status.phase!=Succeeded,status.phase!=Failed';

export class KubernetesApi implements ClusterApi {
  private readonly client: KubernetesClient;

  constructor(kubeconfig: string, dial: () => Promise<Duplex>) {
    this.client = new KubernetesClient(kubeconfig, dial);
  }

  async observe(): Promise<ClusterView> {
    const { core, policy } = this.client;
    const items = <Item>(list: Promise<{ items: Item[] }>) =>
      list.then((it) => it.items, throwClusterFault);
    // Pods are listed before nodes, so that every pod's node is in the listing.
    return viewOf({
      pods: await items(core.listPodForAllNamespaces({ fieldSelector: UNFINISHED })),
      nodes: await items(core.listNode()),
      budgets: await items(policy.listPodDisruptionBudgetForAllNamespaces()),
      namespaces: await items(core.listNamespace()),
    });
  }

  /** A k3s node joins by itself, from its configuration file. */
  initOrJoin(): Promise<void> {
    return Promise.resolve();
  }

  uncordon({ name }: Pick<NodeSpec, 'name'>): Promise<void> {
    return this.setUnschedulable(name, false);
  }

  cordon(name: string): Promise<void> {
    return this.setUnschedulable(name, true);
  }

  async drain(name: string): Promise<string | undefined> {
    const fieldSelector = `spec.nodeName=${name},${UNFINISHED}`;
    const { items } = await this.client.core
      .listPodForAllNamespaces({ fieldSelector })
      .catch(throwClusterFault);
    const pods = items.filter((pod) => !isBoundToNode(pod));
    let blocked: V1Pod | undefined;
    for (const pod of pods.filter(({ metadata }) => !metadata?.deletionTimestamp)) {
      if (!(await this.evict(pod))) blocked ??= pod;
    }
    if (blocked) return `A disruption budget does not let ${nameOf(blocked)} go.`;
    return pods.length > 0 ? "The node's pods are stopping." : undefined;
  }

  /** k3s then removes a server node from etcd, and deletes the node's password. */
  async deleteNode(name: string): Promise<void> {
    await this.client.core.deleteNode({ name }).catch(ignoreApiStatus(NOT_FOUND));
  }

  issueCredentials(generation: number): Promise<Credentials> {
    return issueTokens(this.client, generation);
  }

  revokeCredentialsExcept(generation: number): Promise<void> {
    return revokeTokens(this.client, generation);
  }

  close(): void {
    this.client.close();
  }

  /** Resolves to false if a disruption budget forbids the eviction. */
  private async evict({ metadata: { name = '', namespace = '' } = {} }: V1Pod): Promise<boolean> {
    const body = { apiVersion: 'policy/v1', kind: 'Eviction', metadata: { name, namespace } };
    try {
      await this.client.core.createNamespacedPodEviction({ name, namespace, body });
    } catch (error) {
      if (statusOf(error) === TOO_MANY_REQUESTS) return false;
      ignoreApiStatus(NOT_FOUND)(error);
    }
    return true;
  }

  private async setUnschedulable(name: string, value: boolean): Promise<void> {
    const body = [{ op: 'add', path: '/spec/unschedulable', value }];
    await this.client.core.patchNode({ name, body }).catch(throwClusterFault);
  }
}
