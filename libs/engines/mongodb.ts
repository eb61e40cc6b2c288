import type { Engine } from './engine.js';
import { flag, integer } from './parameter-rules.js';

/** Without this, a driver would leave the address that it is given for the members' own, which only their VPC can reach. */
const DIRECT = '?directConnection=true';

const isUsableName = (name: string) =>
  /^[\w-]{1,50}$/.test(name) && !/^(admin|config|local)$/i.test(name);

function verifying(text: string, authorityFile: string): string {
  const url = new URL(text);
  url.searchParams.set('tls', 'true');
  url.searchParams.set('tlsCAFile', authorityFile);
  return url.href;
}

export const MONGODB: Engine = {
  product: 'MongoDB',
  kind: 'database',
  port: 27_017,
  alwaysOffersTls:
    'its members use TLS with each other. Clients need not, unless require_tls is on',
  tlsUrl: { query: `${DIRECT}&tls=true` },
  images: [['8.0', 'cloudyard/mongodb']],

  tenantUser: 'cloud_user',
  hasAlternateUser: true,
  databaseNameOf: (name) => (isUsableName(name) ? name : 'app'),
  // The oplog in a backup names it.
  restoreKeepsDatabaseName: true,

  urlSchemes: ['mongodb'],
  urlQuery: DIRECT,
  client: {
    program: 'mongosh',
    whereToGet: 'MongoDB offers it as the MongoDB Shell',
    // A pasted command has no file to verify with. It encrypts, as psql's `sslmode=require` does.
    arguments: ({ url, requiresTls }) => [
      url,
      ...(requiresTls ? ['--tlsAllowInvalidCertificates'] : []),
    ],
    launch: ({ url, authorityFile }) => ({
      args: ['--nodb', '--shell', '--eval', 'db = connect(process.env.MONGODB_URI)'],
      env: { MONGODB_URI: authorityFile ? verifying(url, authorityFile) : url },
    }),
  },
  bindingVariables: () => ({ MONGODB_URI: 'url' }),
  composeImages: /^mongo(db)?$/,

  parameters: {
    allowDiskUseByDefault: flag('true', 'false'),
    cursorTimeoutMillis: integer(1000, 86_400_000),
    maxIndexBuildMemoryUsageMegabytes: integer(50, 100_000),
    maxTransactionLockRequestTimeoutMillis: integer(0, 60_000),
    transactionLifetimeLimitSeconds: integer(1, 3600),
    ttlMonitorSleepSecs: integer(1, 86_400),
  },

  electedBy: 'servers',
  needsCopyServer: false,
  hasPointInTimeRestore: false,
  hasPooler: false,
  hasAddedRoles: false,
  hasMajorUpgrade: false,
  refusedFields: {
    metrics_enabled: 'Cloudyard has no exporter for it',
    synchronous:
      'its writes wait for a majority of its members already, unless a client asks for less',
  },

  shared: {
    limitsConnections: false,
    howToFreeSpace: 'delete documents or drop collections',
  },
};
