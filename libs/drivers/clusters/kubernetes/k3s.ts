import { createHmac, randomBytes } from 'node:crypto';
import { shellScript } from '../../docker/scripts.js';
import { CONFIG_FILE } from '../../haproxy/haproxy-config.js';
import { K3S_RESERVED_BYTES, secretOf } from '../cluster-engine.js';
import type { ClusterEngine, ClusterSpec, NodeSpec } from '../cluster-engine.js';
import { PROXY_DEFAULTS, serverLines } from '../proxy-config.js';
import { BACKUP_FILE, startFiles } from '../node-scripts.js';

const API_PORT = 6443;
const DATA = '/var/lib/rancher/k3s';
const CONTROL_TAINT = 'node-role.kubernetes.io/control-plane:NoSchedule';
const ADMIN_KUBECONFIG = '/etc/rancher/k3s/k3s.yaml';

const backUp = shellScript('clusters/scripts/back-up-k3s.sh');

/** Each key is a flag of `k3s agent`, which `k3s server` also has. */
function agentConfig({ proxyAddress }: ClusterSpec, node: NodeSpec) {
  const { limits, host } = node;
  // The kubelet sees the whole host, so everything beyond the node's limits is marked as reserved.
  const memory = Math.max(host.memoryBytes - limits.memoryBytes, 0) + K3S_RESERVED_BYTES;
  const taints = node.taints.map(
    ({ key, value, effect }) => `${key}${value ? `=${value}` : ''}:${effect}`,
  );
  return {
    server: node.origin === 'join' ? `https://${proxyAddress}:${API_PORT}` : undefined,
    'node-name': node.name,
    'node-ip': node.address,
    'node-label': Object.entries(node.labels).map(([key, value]) => `${key}=${value}`),
    'node-taint': node.isControl ? [CONTROL_TAINT] : taints,
    'kubelet-arg': [`system-reserved=cpu=${host.cpus - limits.cpus},memory=${memory}`],
  };
}

const serverConfig = (cluster: ClusterSpec, { origin }: NodeSpec) => ({
  token: cluster.secrets.token,
  'agent-token': cluster.secrets.agentToken,
  'cluster-init': origin === 'join' ? undefined : true,
  'cluster-cidr': cluster.podCidr,
  'service-cidr': cluster.serviceCidr,
  'tls-san': [cluster.proxyAddress, cluster.publicHost],
  'etcd-disable-snapshots': true,
  disable: ['traefik'],
});

export const K3S: ClusterEngine = {
  dataPath: DATA,
  hostConfig: {
    Privileged: true,
    SecurityOpt: ['label=disable'],
    Tmpfs: { '/run': 'exec', '/var/run': 'exec' },
  },
  backupCommand: backUp(BACKUP_FILE),

  newSecrets() {
    const secret = () => randomBytes(32).toString('hex');
    return Promise.resolve({ token: secret(), agentToken: secret() });
  },

  nodeFiles(cluster, node) {
    const token = secretOf(cluster, 'token');
    const agentToken = secretOf(cluster, 'agentToken');
    const roleConfig = node.isControl ? serverConfig(cluster, node) : { token: agentToken };
    const settings = Object.entries({ ...agentConfig(cluster, node), ...roleConfig });
    const given = settings.filter(([, value]) => !Array.isArray(value) || value.length > 0);
    return {
      // JSON is valid YAML.
      '/etc/rancher/k3s/config.yaml': JSON.stringify(Object.fromEntries(given)),
      // The password is derived, because k3s refuses a node that returns with a different one, as a
      // node in a new container otherwise would.
      '/etc/rancher/node/password': createHmac('sha256', token).update(node.name).digest('hex'),
      ...startFiles('start-k3s.sh', { COMMAND: node.isControl ? 'server' : 'agent' }),
    };
  },

  proxyFiles: ({ controlAddresses }) => ({
    [CONFIG_FILE]: `${PROXY_DEFAULTS}\nlisten api\n  bind :${API_PORT}\n${serverLines(controlAddresses, API_PORT)}\n`,
  }),

  async connect(_cluster, tunnel) {
    const kubeconfig = await tunnel.read(ADMIN_KUBECONFIG);
    const { KubernetesApi } = await import('./kubernetes-api.js');
    return new KubernetesApi(kubeconfig, () => tunnel.dial(`TCP:127.0.0.1:${API_PORT}`));
  },
};
