import { ENGINES } from '#engines';
import { readScript } from '../../docker/scripts.js';
import { sha256Of } from '../password-hashes.js';
import { logBudgetMbOf } from '../server-plan.js';
import type { Dialect, ServerPlan } from '../server-plan.js';
import { AUTHORITY_FILE, CERTIFICATE_FILE } from '../tls-files.js';

const DATA_PATH = '/data/db';
const { port } = ENGINES.mongodb;
const ADMIN_SCRIPT = readScript('engines/scripts/mongodb-admin.py');
const DIGESTS_SCRIPT = readScript('engines/scripts/mongodb-digests.py');

/** MongoDB's own rule, but its least is 256 MB, which leaves a small server too little for the rest. */
const cacheMbOf = ({ memoryMb }: ServerPlan) =>
  Math.floor(Math.max((memoryMb - 1024) / 2, memoryMb / 4));

/** With the defaults, so that a removed parameter is reset without a restart. */
function parametersOf({ parameters, memoryMb }: ServerPlan): object {
  const given = Object.entries(parameters).map(([name, text]) => [
    name,
    JSON.parse(text) as unknown,
  ]);
  return {
    allowDiskUseByDefault: true,
    cursorTimeoutMillis: 600_000,
    maxIndexBuildMemoryUsageMegabytes: Math.min(Math.max(Math.floor(memoryMb / 8), 50), 200),
    maxTransactionLockRequestTimeoutMillis: 5,
    transactionLifetimeLimitSeconds: 60,
    ttlMonitorSleepSecs: 60,
    ...(Object.fromEntries(given) as object),
  };
}

/** What a server shares with the one that loads a backup. */
const storageOf = (plan: ServerPlan) => ({
  storage: {
    wiredTiger: {
      engineConfig: { configString: `cache_size=${cacheMbOf(plan)}M,log=(prealloc=false)` },
    },
  },
  systemLog: { quiet: true },
  setParameter: {
    ...parametersOf(plan),
    diagnosticDataCollectionEnabled: false,
    // The default is half of the smallest volume.
    indexBuildMinAvailableDiskSpaceMB: 50,
  },
});

/** In both modes, members use TLS with each other. */
const tlsModeOf = ({ tls }: ServerPlan) => (tls?.isRequired ? 'requireTLS' : 'preferTLS');

function configOf(plan: ServerPlan): object {
  const { setParameter, ...storage } = storageOf(plan);
  return {
    ...storage,
    net: {
      port,
      bindIpAll: true,
      unixDomainSocket: { enabled: false },
      tls: {
        mode: tlsModeOf(plan),
        certificateKeyFile: CERTIFICATE_FILE,
        CAFile: AUTHORITY_FILE,
        allowConnectionsWithoutCertificates: true,
      },
    },
    security: { keyFile: '/tmp/key' },
    // Every set has this name. Its key is what keeps others out.
    replication: { replSetName: 'cloudyard', oplogSizeMB: logBudgetMbOf(plan) },
    setParameter: {
      ...setParameter,
      enableLocalhostAuthBypass: false,
      // The certificate is a server's. Members verify it, and prove themselves with the key.
      tlsWithholdClientCertificate: true,
      suppressNoTLSPeerCertificateWarning: true,
      enableDetailedConnectionHealthMetricLogLines: false,
      // By default it lingers for 15 s, and Docker kills it after 10.
      shutdownTimeoutMillisForSignaledShutdown: 500,
    },
  };
}

/** What `mongodb-admin.py` puts in force. */
const wantedOf = (plan: ServerPlan) => ({
  port,
  database: plan.database,
  mayInitialize: plan.mayInitialize,
  self: `${plan.address}:${port}`,
  members: Object.fromEntries(
    (plan.members ?? []).map(({ address, copy }) => [`${address}:${port}`, copy]),
  ),
  passwords: Object.fromEntries(plan.logins.map(({ username, password }) => [username, password])),
  parameters: {
    ...parametersOf(plan),
    wiredTigerEngineRuntimeConfig: `cache_size=${cacheMbOf(plan)}M`,
  },
  tlsMode: tlsModeOf(plan),
  oplogMb: logBudgetMbOf(plan),
});

export const MONGODB: Dialect = {
  scripts: ['mongodb.sh'],
  port,
  dataPathOf: () => DATA_PATH,
  stopSignal: 'SIGTERM',
  files: (plan) => ({
    // JSON is YAML.
    'server.conf': JSON.stringify(configOf(plan)),
    'restore.conf': JSON.stringify(storageOf(plan)),
    'wanted.json': JSON.stringify(wantedOf(plan)),
    key: sha256Of(plan.systemPassword),
    'admin.py': ADMIN_SCRIPT,
    'digests.py': DIGESTS_SCRIPT,
  }),
};
