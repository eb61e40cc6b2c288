import { shellScript } from '../../docker/scripts.js';
import { CONFIG_FILE } from '../../haproxy/haproxy-config.js';
import { newCertificates } from '../certificates.js';
import type { ClusterEngine, ClusterSpec, NodeSpec } from '../cluster-engine.js';
import { FRONT_DEFAULTS, serversAt } from '../front-config.js';
import { BACKUP_FILE, startFiles } from '../node-scripts.js';
import { SwarmApi } from './swarm-api.js';
import { ENGINE_PORT, INNER, WORKERS_PORT } from './swarm-client.js';

const OUTER = { ca: '/etc/haproxy/clients.pem', pair: '/etc/haproxy/server.pem' };
/** The engine has no roles. Of its other GETs, some write, and some give out tokens or files. */
const READABLE =
  '^(/v[0-9.]+)?/(_ping|version|info|events|(nodes|services|tasks|networks)(/[a-zA-Z0-9_.-]+)?(/logs)?)$';

const backUp = shellScript('clusters/scripts/back-up-swarm.sh');

function frontConfig({ controlAddresses }: ClusterSpec, hasClients: boolean): string {
  const tls = `ssl verify required ca-file ${INNER.ca} crt ${INNER.pair}`;
  const outer = `frontend clients
  bind :${ENGINE_PORT} ssl crt ${OUTER.pair} ca-file ${OUTER.ca} verify required
  use_backend managers if { ssl_c_s_dn(CN) -m str admin }
  default_backend viewers

backend viewers
  mode http
  http-request deny content-type application/json string '{"message":"These credentials can only read nodes, services, tasks, networks, logs and events."}' unless { method GET HEAD } { path_reg '${READABLE}' }
  server managers 127.0.0.1:${WORKERS_PORT} no-check
`;
  return `${FRONT_DEFAULTS}
listen managers
  bind 127.0.0.1:${WORKERS_PORT}
  balance first
  option httpchk GET /swarm
${serversAt(controlAddresses, ENGINE_PORT, tls)}

${hasClients ? outer : ''}`;
}

/** Nodes start at different cores, so that their engines do not all share the first. */
function coresOf({ number, limits, host }: NodeSpec): string {
  return Array.from({ length: limits.cpus }, (_, at) => (number + at) % host.cpus).join();
}

/** Tenants' certificates end at the front. Only that holds one which the nodes accept. */
export const SWARM: ClusterEngine = {
  dataPath: '/var/lib/docker',
  grants: {
    CapAdd: ['SYS_ADMIN', 'NET_ADMIN', 'SYS_PTRACE'],
    SecurityOpt: ['seccomp=unconfined', 'apparmor=unconfined'],
    MaskedPaths: [],
    ReadonlyPaths: [],
  },
  backupCommand: backUp(BACKUP_FILE),

  async newSecrets() {
    const { ca, pairs } = await newCertificates({
      node: { subject: `CN=${INNER.name}`, hosts: [INNER.name] },
      front: { subject: 'CN=front' },
    });
    return { ca, ...pairs.node, front: pairs.front.cert + pairs.front.key };
  },

  nodeFiles: ({ secrets: { ca = '', cert = '', key = '' } }, node) => ({
    '/cloudyard/ca.pem': ca,
    '/cloudyard/cert.pem': cert,
    '/cloudyard/key.pem': key,
    ...startFiles('start-swarm.sh', {
      ADDRESS: node.address,
      CORES: coresOf(node),
      MEMORY_KB: node.limits.memoryBytes / 1024,
    }),
  }),

  frontFiles: (cluster, credentials) => ({
    [INNER.ca]: cluster.secrets.ca ?? '',
    [INNER.pair]: cluster.secrets.front ?? '',
    [OUTER.ca]: credentials?.front?.ca ?? '',
    [OUTER.pair]: credentials?.front?.pair ?? '',
    [CONFIG_FILE]: frontConfig(cluster, credentials !== undefined),
  }),

  connect: (cluster, line) => Promise.resolve(new SwarmApi(cluster, line)),
};
