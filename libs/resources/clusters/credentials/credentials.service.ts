import { Injectable } from '@nestjs/common';
import { ApiError, assertPermitted, DataKeys, quote } from '#platform';
import { History } from '#resources/history';
import { statusOf } from '../cluster/cluster-status.js';
import { CREDENTIALS_PLACE } from '../cluster/cluster.entity.js';
import type { EngineName } from '../cluster/cluster.entity.js';
import { ClustersService } from '../cluster/clusters.service.js';
import { BundleDto, CredentialsQuery } from './credentials.dto.js';
import { kubeconfigOf } from './kubeconfig.js';

type Role = CredentialsQuery['role'];
/** What each engine issues for a role. */
interface CredentialsByEngine {
  kubernetes: { ca: string; token: string };
  swarm: { ca: string; cert: string; key: string };
}

const ROUTES = { kubernetes: 'kubeconfig', swarm: 'bundle' };

@Injectable()
export class CredentialsService {
  constructor(
    private readonly dataKeys: DataKeys,
    private readonly clusters: ClustersService,
    private readonly history: History,
  ) {}

  async kubeconfig(ref: string, role: Role): Promise<string> {
    const { name, endpoint, ca, token } = await this.open(ref, 'kubernetes', role);
    return kubeconfigOf({ name, role, endpoint, ca, token });
  }

  async bundle(ref: string, role: Role): Promise<BundleDto> {
    const { endpoint, ca, cert, key } = await this.open(ref, 'swarm', role);
    return { docker_host: `tcp://${endpoint}`, ca, cert, key };
  }

  private async open<Name extends EngineName>(ref: string, engine: Name, role: Role) {
    const cluster = await this.clusters.get(ref);
    const { name, endpoint, sealedCredentials: sealed } = cluster;
    if (role === 'admin') assertPermitted('cluster:update');
    const refuse = (fault: string) =>
      new ApiError('INVALID_INPUT', `The cluster ${quote(name)} ${fault}.`);
    if (cluster.engine !== engine) {
      throw refuse(
        `runs ${cluster.engine}. Its credentials are at /clusters/${cluster.id}/${ROUTES[cluster.engine]}`,
      );
    }
    const status = statusOf(cluster);
    if (status !== 'running' || !sealed || !endpoint) throw refuse(`is ${status}, and not running`);

    type Opened = Record<Role, CredentialsByEngine[Name]>;
    const opened = (await this.dataKeys.of(cluster)).open(sealed, CREDENTIALS_PLACE) as Opened;
    await this.history.record('cluster.read_credentials', cluster, { name, role });
    return { name, endpoint, ...opened[role] };
  }
}
