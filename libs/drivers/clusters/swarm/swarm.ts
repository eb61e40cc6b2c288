import { shellScript } from '../../docker/scripts.js';
import { CONFIG_FILE } from '../../haproxy/haproxy-config.js';
import { newCertificates } from '../certificates.js';
import { secretOf } from '../cluster-engine.js';
import type { ClusterEngine, ClusterSpec, NodeSpec } from '../cluster-engine.js';
import { PROXY_DEFAULTS, serverLines } from '../proxy-config.js';
import { BACKUP_FILE, startFiles } from '../node-scripts.js';
import { SwarmApi } from './swarm-api.js';
import { ENGINE_PORT, NODE_TLS, MANAGERS_PORT } from './swarm-client.js';

const CLIENT_TLS = { ca: '/etc/haproxy/clients.pem', pair: '/etc/haproxy/server.pem' };
/**
 * The paths that a viewer may GET. Docker has no roles, and some of its other GETs write, or return
 * tokens or files.
 */
const VIEWER_PATHS =
  '^(/v[0-9.]+)?/(_ping|version|info|events|(nodes|services|tasks|networks)(/[a-zA-Z0-9_.-]+)?(/logs)?)$';

const backUp = shellScript('clusters/scripts/back-up-swarm.sh');

function proxyConfig({ controlAddresses }: ClusterSpec, hasClients: boolean): string {
  const tls = `ssl verify required ca-file ${NODE_TLS.ca} crt ${NODE_TLS.pair}`;
  const clientSections = `frontend clients
  bind :${ENGINE_PORT} ssl crt ${CLIENT_TLS.pair} ca-file ${CLIENT_TLS.ca} verify required
  use_backend managers if { ssl_c_s_dn(CN) -m str admin }
  default_backend viewers

backend viewers
  mode http
  http-request deny content-type application/json string '{"message":"These credentials can only read nodes, services, tasks, networks, logs and events."}' unless { method GET HEAD } { path_reg '${VIEWER_PATHS}' }
  server managers 127.0.0.1:${MANAGERS_PORT} no-check
`;
  return `${PROXY_DEFAULTS}
listen managers
  bind 127.0.0.1:${MANAGERS_PORT}
  balance first
  option httpchk GET /swarm
${serverLines(controlAddresses, ENGINE_PORT, tls)}

${hasClients ? clientSections : ''}`;
}

/**
 * The CPU cores of a node. Each node starts at a different core, so that they do not all share core
 * 0.
 */
function coresOf({ number, limits, host }: NodeSpec): string {
  return Array.from({ length: limits.cpus }, (_, at) => (number + at) % host.cpus).join();
}

/** The proxy terminates tenants' TLS. Only the proxy holds a certificate that the nodes accept. */
export const SWARM: ClusterEngine = {
  dataPath: '/var/lib/docker',
  hostConfig: {
    CapAdd: ['SYS_ADMIN', 'NET_ADMIN', 'SYS_PTRACE'],
    // SELinux, like AppArmor, would refuse the mounts of the engine inside.
    SecurityOpt: ['seccomp=unconfined', 'apparmor=unconfined', 'label=disable'],
    MaskedPaths: [],
    ReadonlyPaths: [],
  },
  backupCommand: backUp(BACKUP_FILE),

  async newSecrets() {
    const { ca, pairs } = await newCertificates({
      node: { subject: `CN=${NODE_TLS.name}`, hosts: [NODE_TLS.name] },
      front: { subject: 'CN=front' },
    });
    return { ca, ...pairs.node, front: pairs.front.cert + pairs.front.key };
  },

  nodeFiles: (cluster, node) => ({
    '/cloudyard/ca.pem': secretOf(cluster, 'ca'),
    '/cloudyard/cert.pem': secretOf(cluster, 'cert'),
    '/cloudyard/key.pem': secretOf(cluster, 'key'),
    ...startFiles('start-swarm.sh', {
      ADDRESS: node.address,
      CORES: coresOf(node),
      MEMORY_KB: node.limits.memoryBytes / 1024,
    }),
  }),

  proxyFiles: (cluster, credentials) => ({
    [NODE_TLS.ca]: secretOf(cluster, 'ca'),
    [NODE_TLS.pair]: secretOf(cluster, 'front'),
    ...(credentials?.front && {
      [CLIENT_TLS.ca]: credentials.front.ca,
      [CLIENT_TLS.pair]: credentials.front.pair,
    }),
    [CONFIG_FILE]: proxyConfig(cluster, credentials !== undefined),
  }),

  connect: (cluster, tunnel) => Promise.resolve(new SwarmApi(cluster, tunnel)),
};
