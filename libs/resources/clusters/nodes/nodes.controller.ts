import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, pageOfList, PageQuery, Route } from '#platform';
import type { Change } from '#reconcile';
import { ClusterDto, presentCluster, ScaleClusterDto } from '../cluster/cluster.dto.js';
import type { ClusterWithNodes } from '../cluster/cluster.dto.js';
import { ClustersService } from '../cluster/clusters.service.js';
import {
  ClusterAutoscalerDto,
  NodeDecisionDto,
  presentAutoscaler,
  presentDecision,
  SetClusterAutoscalerDto,
} from '../node-groups/autoscaler.dto.js';
import { ClusterAutoscalerService } from '../node-groups/autoscaler.service.js';
import {
  CreateNodeGroupDto,
  NodeGroupDto,
  presentGroup,
  UpdateNodeGroupDto,
} from '../node-groups/node-group.dto.js';
import type { NodeGroup } from '../node-groups/node-group.entity.js';
import { NodeGroupsService } from '../node-groups/node-groups.service.js';
import { NodeDto, presentNode } from './node.dto.js';

const READ = { access: 'cluster:read' } as const;
const CHANGE = { access: 'cluster:update', waits: true } as const;

const answerWith = ({ group, change }: { group: NodeGroup; change: Change<ClusterWithNodes> }) =>
  change.answer(({ groups, nodes }) =>
    presentGroup(groups.find(({ id }) => id === group.id) ?? group, nodes),
  );

@ApiTags('Clusters')
@CommandGroup('cluster')
@Controller()
export class ClusterNodesController {
  constructor(
    private readonly clusters: ClustersService,
    private readonly groups: NodeGroupsService,
    private readonly autoscalers: ClusterAutoscalerService,
  ) {}

  @Route('PUT /clusters/:id/scale', {
    id: 'ClusterNodes_scale',
    summary: 'Resize `default-pool`',
    ...CHANGE,
    returns: ClusterDto,
  })
  async scale(@Param('id') ref: string, @Body() { workers }: ScaleClusterDto) {
    return (await this.groups.scale(ref, workers)).answer(presentCluster);
  }

  @Route('POST /clusters/:id/scale', {
    id: 'ClusterNodes_scaleByPost',
    command: false,
    summary: 'Resize `default-pool`, as PUT does',
    ...CHANGE,
    returns: ClusterDto,
  })
  scaleByPost(@Param('id') ref: string, @Body() request: ScaleClusterDto) {
    return this.scale(ref, request);
  }

  @Route('GET /clusters/:id/nodes', {
    id: 'ClusterNodes_nodes',
    summary: "List a cluster's nodes",
    ...READ,
    returns: [NodeDto],
  })
  async nodes(@Param('id') ref: string, @Query() query: PageQuery) {
    return pageOfList((await this.clusters.getWithNodes(ref)).nodes, query).map(presentNode);
  }

  @Route('POST /clusters/:id/nodegroups', {
    id: 'ClusterNodes_createGroup',
    summary: 'Add a node group',
    ...CHANGE,
    status: 201,
    returns: NodeGroupDto,
  })
  async createGroup(@Param('id') ref: string, @Body() request: CreateNodeGroupDto) {
    return answerWith(await this.groups.create(ref, request));
  }

  @Route('PUT /clusters/:id/nodegroups/:name', {
    id: 'ClusterNodes_updateGroup',
    summary: "Change a node group's sizes",
    ...CHANGE,
    returns: NodeGroupDto,
  })
  async updateGroup(
    @Param('id') ref: string,
    @Param('name') name: string,
    @Body() request: UpdateNodeGroupDto,
  ) {
    return answerWith(await this.groups.update(ref, name, request));
  }

  @Route('DELETE /clusters/:id/nodegroups/:name', {
    id: 'ClusterNodes_deleteGroup',
    isDestructive: true,
    summary: 'Drain a node group, and delete it',
    ...CHANGE,
    status: 202,
    returns: ClusterDto,
  })
  async deleteGroup(@Param('id') ref: string, @Param('name') name: string) {
    return (await this.groups.delete(ref, name)).answer(presentCluster);
  }

  @Route('GET /clusters/:id/autoscaler', {
    id: 'ClusterNodes_autoscaler',
    summary: "Read a cluster's autoscaler settings, and its latest findings",
    ...READ,
    returns: ClusterAutoscalerDto,
  })
  async autoscaler(@Param('id') ref: string) {
    return presentAutoscaler(await this.clusters.get(ref));
  }

  @Route('PUT /clusters/:id/autoscaler', {
    id: 'ClusterNodes_setAutoscaler',
    summary: "Change a cluster's autoscaler",
    access: 'cluster:update',
    returns: ClusterAutoscalerDto,
  })
  async setAutoscaler(@Param('id') ref: string, @Body() request: SetClusterAutoscalerDto) {
    return presentAutoscaler((await this.autoscalers.update(ref, request)).row.cluster);
  }

  @Route('GET /clusters/:id/decisions', {
    id: 'ClusterNodes_decisions',
    summary: "List the decisions of a cluster's autoscaler, newest first",
    ...READ,
    returns: [NodeDecisionDto],
  })
  async decisions(@Param('id') ref: string, @Query() query: PageQuery) {
    return (await this.autoscalers.listDecisions(ref, query)).map(presentDecision);
  }
}
