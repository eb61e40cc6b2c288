import type { Destination, IngressRoute } from '#drivers';
import { CHALLENGE_PATH } from '#platform';
import type { DomainRoute } from '../../domains.store.js';
import type { ListedHostName } from '../../host-names/host-names.store.js';
import { isLocal } from '../../names.js';
import type { HostIngress, RouteState } from '../host-ingress.entity.js';

export interface PlanInput {
  domains: DomainRoute[];
  names: ListedHostName[];
  balancers: Map<string, Destination>;
  /** Of the ACME account, if ACME is on. */
  thumbprint?: string;
}

export interface IngressPlan {
  routes: IngressRoute[];
  /** The names that are served. With none, the host needs no ingress. */
  names: ListedHostName[];
  /** What is true of each domain once the plan is carried out. */
  states: HostIngress['routes'];
}

export function planOf({ domains, names, balancers, thumbprint }: PlanInput): IngressPlan {
  const living = domains.filter(({ isDeleted }) => !isDeleted);
  const hosts = new Set(living.map(({ host }) => host));
  const served = names.filter(({ host, tenantId }) => tenantId === null || hosts.has(host));

  const routes = living.map(({ host, pathPrefix, loadBalancerId }): IngressRoute => {
    return { host, pathPrefix, destination: balancers.get(loadBalancerId) ?? { to: 'nowhere' } };
  });
  for (const { host, tenantId } of served) {
    if (tenantId === null) routes.push({ host, pathPrefix: '', destination: { to: 'api' } });
    if (thumbprint && !isLocal(host)) {
      routes.push({
        host,
        pathPrefix: CHALLENGE_PATH,
        destination: { to: 'challenge', thumbprint },
      });
    }
  }

  const stateOf = ({ generation, isDeleted, loadBalancerId }: DomainRoute): RouteState => {
    if (isDeleted) return { generation, is: 'removed' };
    return { generation, is: balancers.has(loadBalancerId) ? 'routed' : 'unrouted' };
  };
  const states = Object.fromEntries(domains.map((domain) => [domain.position, stateOf(domain)]));
  return { routes, names: served, states };
}
