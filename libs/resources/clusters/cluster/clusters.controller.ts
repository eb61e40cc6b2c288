import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, MessageDto, pageOfList, PageQuery, Route } from '#platform';
import { BundleDto, CredentialsQuery } from '../credentials/credentials.dto.js';
import { CredentialsService } from '../credentials/credentials.service.js';
import { ClusterCreator } from './cluster-creator.js';
import {
  ClusterDto,
  ClusterHealthDto,
  CreateClusterDto,
  presentCluster,
  presentHealth,
  ReleaseDto,
} from './cluster.dto.js';
import { ClustersService } from './clusters.service.js';

const access = 'cluster:read';

@ApiTags('Clusters')
@CommandGroup('cluster', { about: 'Kubernetes and Swarm clusters' })
@Controller()
export class ClustersController {
  constructor(
    private readonly clusters: ClustersService,
    private readonly creator: ClusterCreator,
    private readonly credentials: CredentialsService,
  ) {}

  @Route('POST /clusters', {
    id: 'Clusters_create',
    summary: 'Make a cluster',
    description: "An operator must have set `clusters_allowed` in the tenant's quota.",
    access: 'cluster:create',
    status: 202,
    returns: ClusterDto,
    waits: true,
  })
  async create(@Body() request: CreateClusterDto) {
    return (await this.creator.create(request)).answer(presentCluster);
  }

  @Route('GET /clusters', {
    id: 'Clusters_list',
    summary: 'List clusters',
    access,
    returns: [ClusterDto],
  })
  async list(@Query() query: PageQuery) {
    return (await this.clusters.list(query)).map(presentCluster);
  }

  @Route('GET /clusters/:id', {
    id: 'Clusters_get',
    summary: 'Read a cluster',
    access,
    returns: ClusterDto,
  })
  async get(@Param('id') ref: string) {
    return presentCluster(await this.clusters.getWithNodes(ref));
  }

  @Route('DELETE /clusters/:id', {
    id: 'Clusters_delete',
    isDestructive: true,
    summary: 'Delete a cluster, with its nodes and backups',
    access: 'cluster:delete',
    status: 202,
    returns: MessageDto,
    waits: true,
  })
  async delete(@Param('id') ref: string) {
    return (await this.clusters.delete(ref)).answerDeletion('cluster');
  }

  @Route('GET /clusters/:id/kubeconfig', {
    id: 'Clusters_kubeconfig',
    summary: "Get a Kubernetes cluster's kubeconfig",
    access,
    returns: 'string',
  })
  kubeconfig(@Param('id') ref: string, @Query() { role }: CredentialsQuery) {
    return this.credentials.kubeconfig(ref, role);
  }

  @Route('GET /clusters/:id/bundle', {
    id: 'Clusters_bundle',
    summary: "Get a Swarm cluster's TLS bundle",
    access,
    returns: BundleDto,
  })
  bundle(@Param('id') ref: string, @Query() { role }: CredentialsQuery) {
    return this.credentials.bundle(ref, role);
  }

  @Route('GET /clusters/:id/health', {
    id: 'Clusters_health',
    summary: "Read a cluster's health",
    access,
    returns: ClusterHealthDto,
  })
  async health(@Param('id') ref: string) {
    return presentHealth(await this.clusters.getWithNodes(ref));
  }

  @Route('GET /cluster-versions', {
    id: 'Clusters_versions',
    summary: 'List the versions that clusters can run',
    access,
    returns: [ReleaseDto],
  })
  versions(@Query() query: PageQuery) {
    return pageOfList(this.clusters.releases, query);
  }
}
