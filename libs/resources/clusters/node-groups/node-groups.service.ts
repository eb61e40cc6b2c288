import { Injectable } from '@nestjs/common';
import {
  ApiError,
  beingDeleted,
  changedFields,
  Database,
  invalidField,
  quote,
  textFault,
} from '#platform';
import { GROUP_LABEL } from '#scaling';
import { assertStatus } from '../cluster/cluster-status.js';
import type { Cluster } from '../cluster/cluster.entity.js';
import { ClustersService } from '../cluster/clusters.service.js';
import { NodeCreator } from '../nodes/node-creator.js';
import type { LockedCluster } from '../nodes/node-creator.js';
import { LABEL_KEY, LABEL_VALUE } from './node-group.dto.js';
import type { CreateNodeGroupDto, UpdateNodeGroupDto } from './node-group.dto.js';
import { DEFAULT_GROUP, DEFAULT_MAX_SIZE, NodeGroup } from './node-group.entity.js';

const MAX_GROUPS = 20;
/**
 * A kubelet refuses to start with a label in these domains, except for a few such as those below.
 */
const RESERVED_LABEL = /(^|\.)(kubernetes|k8s)\.io\//;
const ALLOWED_LABEL = /^topology\.kubernetes\.io\/(zone|region)$/;

type Sizes = Pick<NodeGroup, 'minSize' | 'maxSize' | 'desiredSize'>;

/** Without a desired size in the request, the current one is clamped to the new bounds. */
function sizesOf(request: UpdateNodeGroupDto, before: Sizes, field = 'desired_size'): Sizes {
  const { min_size: minSize = before.minSize, max_size: maxSize = before.maxSize } = request;
  if (minSize > maxSize)
    throw invalidField('min_size', `is ${minSize}, which is above the max_size of ${maxSize}`);
  const desiredSize =
    request.desired_size ?? Math.min(Math.max(before.desiredSize, minSize), maxSize);
  if (desiredSize >= minSize && desiredSize <= maxSize) return { minSize, maxSize, desiredSize };
  throw invalidField(
    field,
    `is ${desiredSize}, and must be from the group's min_size of ${minSize} to its max_size of ${maxSize}`,
  );
}

function assertValidLabelsAndTaints(
  { engine }: Cluster,
  { labels, taints }: CreateNodeGroupDto,
): void {
  if (engine === 'swarm' && taints.length > 0) {
    throw invalidField('taints', 'do not exist in Swarm. Use labels, and constraints on services');
  }
  if (new Set(taints.map(({ key, effect }) => `${key}:${effect}`)).size < taints.length) {
    throw invalidField('taints', 'must not have one key and effect twice');
  }
  for (const [key, value] of Object.entries(labels)) {
    const isReserved =
      key === GROUP_LABEL || (RESERVED_LABEL.test(key) && !ALLOWED_LABEL.test(key));
    const keyFault = isReserved ? 'is reserved' : textFault(key, { max: 128, pattern: LABEL_KEY });
    if (keyFault) throw invalidField('labels', `key ${quote(key)} ${keyFault}`);
    const valueFault = textFault(value, { max: 63, pattern: LABEL_VALUE });
    if (valueFault) throw invalidField('labels', `value of ${quote(key)} ${valueFault}`);
  }
}

const auditedSettingsOf = ({ minSize, maxSize, desiredSize, priority }: NodeGroup) => ({
  min_size: minSize,
  max_size: maxSize,
  desired_size: desiredSize,
  priority,
});

@Injectable()
export class NodeGroupsService {
  constructor(
    private readonly db: Database,
    private readonly clusters: ClustersService,
    private readonly nodeCreator: NodeCreator,
  ) {}

  private groupsOf({ cluster }: LockedCluster) {
    return this.db.owned(NodeGroup, 'node group').within({ clusterId: cluster.id });
  }

  async create(ref: string, request: CreateNodeGroupDto) {
    const {
      name,
      labels,
      taints,
      priority = 0,
      min_size: min = 0,
      desired_size: desired = 0,
    } = request;
    const locked = await this.lockCluster(ref);
    assertValidLabelsAndTaints(locked.cluster, request);
    const sizes = sizesOf(request, {
      minSize: 0,
      desiredSize: 0,
      maxSize: Math.max(DEFAULT_MAX_SIZE, min, desired),
    });
    await this.groupsOf(locked).assertBelowLimit(MAX_GROUPS);
    const group = await this.groupsOf(locked).insert({
      name,
      labels,
      taints,
      priority,
      ...sizes,
      clusterId: locked.cluster.id,
      instanceType: request.instance_type,
    });
    return { group, change: await this.submitChange(locked, group, 'cluster.add_node_group') };
  }

  async update(ref: string, name: string, request: UpdateNodeGroupDto, field?: string) {
    const locked = await this.lockCluster(ref);
    const group = await this.groupsOf(locked).get(name);
    if (group.deletedAt) throw beingDeleted('node group', name);
    const before = auditedSettingsOf(group);
    await this.groupsOf(locked).update(group, {
      ...sizesOf(request, group, field),
      priority: request.priority ?? group.priority,
      backoffUntil: null,
    });
    const changes = changedFields(before, auditedSettingsOf(group));
    const change = await this.submitChange(locked, group, 'cluster.resize_node_group', { changes });
    return { group, change };
  }

  async scale(ref: string, workers: number) {
    return (await this.update(ref, DEFAULT_GROUP, { desired_size: workers }, 'workers')).change;
  }

  async delete(ref: string, name: string) {
    const locked = await this.lockCluster(ref);
    const group = await this.groupsOf(locked).get(name);
    if (group.name === DEFAULT_GROUP) {
      const message = `${DEFAULT_GROUP} cannot be deleted, since a cluster keeps one group. Set its sizes to 0 instead.`;
      throw new ApiError('INVALID_INPUT', message);
    }
    await this.groupsOf(locked).update(group, {
      deletedAt: group.deletedAt ?? new Date(),
      minSize: 0,
      maxSize: 0,
      desiredSize: 0,
    });
    return this.submitChange(locked, group, 'cluster.delete_node_group');
  }

  private async lockCluster(ref: string): Promise<LockedCluster> {
    const locked = await this.nodeCreator.lockCluster(ref);
    assertStatus(locked.cluster);
    return locked;
  }

  private async submitChange(
    locked: LockedCluster,
    group: NodeGroup,
    action: `cluster.${string}`,
    extraDetails = {},
  ) {
    const { cluster } = locked;
    await this.nodeCreator.addMissingWorkers(locked, group, 'user');
    const details = { node_group: group.name, desired_size: group.desiredSize, ...extraDetails };
    return this.clusters.submitChange(cluster, action, details, {
      nodesRevision: cluster.nodesRevision + 1,
    });
  }
}
