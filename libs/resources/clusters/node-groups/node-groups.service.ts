import { Injectable } from '@nestjs/common';
import { ApiError, beingDeleted, Database, invalidField, quote, textFault } from '#platform';
import { GROUP_LABEL } from '#scaling';
import type { Cluster } from '../cluster/cluster.entity.js';
import { assertStatus, ClustersService } from '../cluster/clusters.service.js';
import { LABEL_KEY, LABEL_VALUE } from './node-group.dto.js';
import type { CreateNodeGroupDto, UpdateNodeGroupDto } from './node-group.dto.js';
import { DEFAULT_GROUP, DEFAULT_MAX_SIZE, NodeGroup } from './node-group.entity.js';
import { Roster } from '../nodes/node-creator.js';
import type { Held } from '../nodes/node-creator.js';

const MAX_GROUPS = 20;
/** A kubelet does not start with a label of these domains, save a few. */
const RESERVED_LABEL = /(^|\.)(kubernetes|k8s)\.io\//;
const OPEN_LABEL = /^topology\.kubernetes\.io\/(zone|region)$/;

type Sizes = Pick<NodeGroup, 'minSize' | 'maxSize' | 'desiredSize'>;

/** A desired size that is not given follows the bounds. */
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

function assertFits({ engine }: Cluster, { labels, taints }: CreateNodeGroupDto): void {
  if (engine === 'swarm' && taints.length > 0) {
    throw invalidField('taints', 'do not exist in Swarm. Use labels, and constraints on services');
  }
  if (new Set(taints.map(({ key, effect }) => `${key}:${effect}`)).size < taints.length) {
    throw invalidField('taints', 'must not have one key and effect twice');
  }
  for (const [key, value] of Object.entries(labels)) {
    const isReserved = key === GROUP_LABEL || (RESERVED_LABEL.test(key) && !OPEN_LABEL.test(key));
    const keyFault = isReserved ? 'is reserved' : textFault(key, { max: 128, pattern: LABEL_KEY });
    if (keyFault) throw invalidField('labels', `key ${quote(key)} ${keyFault}`);
    const valueFault = textFault(value, { max: 63, pattern: LABEL_VALUE });
    if (valueFault) throw invalidField('labels', `value of ${quote(key)} ${valueFault}`);
  }
}

@Injectable()
export class NodeGroupsService {
  constructor(
    private readonly db: Database,
    private readonly clusters: ClustersService,
    private readonly roster: Roster,
  ) {}

  private groupsOf({ cluster }: Held) {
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
    const held = await this.hold(ref);
    assertFits(held.cluster, request);
    const sizes = sizesOf(request, {
      minSize: 0,
      desiredSize: 0,
      maxSize: Math.max(DEFAULT_MAX_SIZE, min, desired),
    });
    await this.groupsOf(held).assertRoom(MAX_GROUPS);
    const group = await this.groupsOf(held).insert({
      name,
      labels,
      taints,
      priority,
      ...sizes,
      clusterId: held.cluster.id,
      instanceType: request.instance_type,
    });
    return { group, change: await this.apply(held, group, 'cluster.add_node_group') };
  }

  async update(ref: string, name: string, request: UpdateNodeGroupDto, field?: string) {
    const held = await this.hold(ref);
    const group = await this.groupsOf(held).get(name);
    if (group.deletedAt) throw beingDeleted('node group', name);
    await this.groupsOf(held).update(group, {
      ...sizesOf(request, group, field),
      priority: request.priority ?? group.priority,
      backoffUntil: null,
    });
    return { group, change: await this.apply(held, group, 'cluster.resize_node_group') };
  }

  async scale(ref: string, workers: number) {
    return (await this.update(ref, DEFAULT_GROUP, { desired_size: workers }, 'workers')).change;
  }

  async delete(ref: string, name: string) {
    const held = await this.hold(ref);
    const group = await this.groupsOf(held).get(name);
    if (group.name === DEFAULT_GROUP) {
      const message = `${DEFAULT_GROUP} cannot be deleted, since a cluster keeps one group. Set its sizes to 0 instead.`;
      throw new ApiError('INVALID_INPUT', message);
    }
    await this.groupsOf(held).update(group, {
      deletedAt: group.deletedAt ?? new Date(),
      minSize: 0,
      maxSize: 0,
      desiredSize: 0,
    });
    return this.apply(held, group, 'cluster.delete_node_group');
  }

  private async hold(ref: string): Promise<Held> {
    const held = await this.roster.hold(ref);
    assertStatus(held.cluster);
    return held;
  }

  private async apply(held: Held, group: NodeGroup, action: `cluster.${string}`) {
    const { cluster } = held;
    await this.roster.fill(held, group, 'user');
    const details = { node_group: group.name, desired_size: group.desiredSize };
    return this.clusters.change(cluster, action, details, { revision: cluster.revision + 1 });
  }
}
