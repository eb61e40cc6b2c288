import type { Duplex } from 'node:stream';
import { connect } from 'node:tls';
import * as k8s from '@kubernetes/client-node';
import { isRecord } from '#platform';
import { requestSignal, throwNoResponse } from '../api-requests.js';
import { ClusterFault } from '../cluster-engine.js';
import { TunnelAgent } from '../tunnel-agent.js';

/**
 * Every API server's certificate has this name. The URL is http, because the agent adds the TLS.
 */
const HOST = 'kubernetes';

const decoded = (base64 = '') => Buffer.from(base64, 'base64').toString();

/** Clients for the Kubernetes API groups, which connect through the tunnel. */
export class KubernetesClient {
  readonly ca: string;
  readonly core: k8s.CoreV1Api;
  readonly policy: k8s.PolicyV1Api;
  readonly rbac: k8s.RbacAuthorizationV1Api;
  private readonly agent: TunnelAgent;

  /**
   * Only the certificates are taken from `kubeconfig`. The file comes from a tenant's node, and
   * could name a program to run.
   */
  constructor(kubeconfig: string, dial: () => Promise<Duplex>) {
    const field = (name: string) =>
      decoded(new RegExp(`${name}-data: *(\\S+)`).exec(kubeconfig)?.[1]);
    this.ca = field('certificate-authority');
    const tls = { ca: this.ca, cert: field('client-certificate'), key: field('client-key') };
    const agent = new TunnelAgent(async () =>
      connect({ ...tls, servername: HOST, socket: await dial() }),
    );
    const tunnelAuth = {
      getName: () => 'tunnel',
      applySecurityAuthentication(request: k8s.RequestContext) {
        request.setAgent(agent);
        request.setSignal(requestSignal(request.getHttpMethod()));
      },
    };
    const configuration = k8s.createConfiguration({
      baseServer: new k8s.ServerConfiguration(`http://${HOST}`, {}),
      authMethods: { default: tunnelAuth },
    });
    this.agent = agent;
    this.core = new k8s.CoreV1Api(configuration);
    this.policy = new k8s.PolicyV1Api(configuration);
    this.rbac = new k8s.RbacAuthorizationV1Api(configuration);
  }

  close(): void {
    this.agent.destroy();
  }
}

export const statusOf = (error: unknown): number | undefined =>
  error instanceof k8s.ApiException ? error.code : undefined;

/** A `.catch` handler that turns any failure into a `ClusterFault`. */
export function throwClusterFault(error: unknown): never {
  if (!(error instanceof k8s.ApiException)) throwNoResponse(error);
  const body: unknown = error.body;
  const text = isRecord(body) ? JSON.stringify(body) : String(body);
  const [, message = text] = /"message":"((?:[^"\\]|\\.)*)"/.exec(text) ?? [];
  throw new ClusterFault(`The cluster's API answered ${error.code}: ${message}`);
}

/** A `.catch` handler that ignores these statuses, which mean that there is nothing left to do. */
export const ignoreApiStatus =
  (...statuses: number[]) =>
  (error: unknown): undefined =>
    statuses.includes(statusOf(error) ?? 0) ? undefined : throwClusterFault(error);
