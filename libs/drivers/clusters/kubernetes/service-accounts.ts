// Kubernetes cannot revoke a client certificate. So tenants get service account tokens, which are
// bound to a Secret and stop working when that Secret is deleted.
import { DAY_MS, SECOND_MS } from '#platform';
import { ClusterFault } from '../cluster-engine.js';
import type { Credentials } from '../cluster-engine.js';
import { throwClusterFault, ignoreApiStatus } from './kubernetes-client.js';
import type { KubernetesClient } from './kubernetes-client.js';

const namespace = 'kube-system';
const GENERATION_LABEL = 'cloudyard.credentials';
const TOKEN_VALIDITY_SECONDS = (20 * 365 * DAY_MS) / SECOND_MS;
const ALREADY_EXISTS = 409;
const RBAC = 'rbac.authorization.k8s.io';

/** The built-in `view` role excludes Secrets, and also every cluster-scoped resource. */
const NODE_VIEWER = {
  metadata: { name: 'cloudyard-node-viewer' },
  rules: [
    { apiGroups: [''], resources: ['nodes', 'persistentvolumes'], verbs: ['get', 'list', 'watch'] },
  ],
};
const ROLES = { admin: ['cluster-admin'], viewer: ['view', NODE_VIEWER.metadata.name] };

export async function issueTokens(
  client: KubernetesClient,
  generation: number,
): Promise<Credentials> {
  const { core, rbac, ca } = client;
  const metadata = {
    name: `cloudyard-credentials-${generation}`,
    labels: { [GENERATION_LABEL]: `${generation}` },
  };
  await core
    .createNamespacedSecret({ namespace, body: { metadata } })
    .catch(ignoreApiStatus(ALREADY_EXISTS));
  await rbac.createClusterRole({ body: NODE_VIEWER }).catch(ignoreApiStatus(ALREADY_EXISTS));

  const tokenOf = async (role: keyof typeof ROLES) => {
    const name = `cloudyard-${role}`;
    await core
      .createNamespacedServiceAccount({ namespace, body: { metadata: { name } } })
      .catch(ignoreApiStatus(ALREADY_EXISTS));
    for (const granted of ROLES[role]) {
      const body = {
        metadata: { name: `${name}:${granted}` },
        roleRef: { apiGroup: RBAC, kind: 'ClusterRole', name: granted },
        subjects: [{ kind: 'ServiceAccount', name, namespace }],
      };
      await rbac.createClusterRoleBinding({ body }).catch(ignoreApiStatus(ALREADY_EXISTS));
    }
    const boundObjectRef = { apiVersion: 'v1', kind: 'Secret', name: metadata.name };
    const body = {
      spec: { audiences: [], expirationSeconds: TOKEN_VALIDITY_SECONDS, boundObjectRef },
    };
    const { status } = await core
      .createNamespacedServiceAccountToken({ name, namespace, body })
      .catch(throwClusterFault);
    if (!status) throw new ClusterFault(`The cluster's API issued no token for ${name}.`);
    return { ca, token: status.token };
  };
  return { admin: await tokenOf('admin'), viewer: await tokenOf('viewer') };
}

export async function revokeTokens(
  { core }: KubernetesClient,
  keptGeneration: number,
): Promise<void> {
  const labelSelector = `${GENERATION_LABEL},${GENERATION_LABEL}!=${keptGeneration}`;
  await core
    .deleteCollectionNamespacedSecret({ namespace, labelSelector })
    .catch(throwClusterFault);
}
