import { isIP, isIPv4 } from 'node:net';
import ipaddr from 'ipaddr.js';
import { z } from 'zod';
import { isEngineName } from '#engines';
import { isHostName } from '../network/ingress.js';
import { isAddressOrBlock } from '../outbound/address-rules.js';
import { sharedServers } from './shared-servers.js';

const KEY_BYTES = 32;
const KEY_ADVICE = `must be ${KEY_BYTES} bytes in base64; make one with: openssl rand -base64 32`;

const whole = (min: number, max: number) => {
  const error = `must be a whole number from ${min} to ${max}`;
  return z.coerce
    .number({ error })
    .refine((n) => Number.isInteger(n) && n >= min && n <= max, error);
};

const choice = <const T extends readonly [string, ...string[]]>(values: T) =>
  z
    .string()
    .toLowerCase()
    .pipe(z.enum(values, { error: `must be one of ${values.join(', ')}` }));

const url = (...schemes: string[]) => {
  const error = `must be a URL that starts with ${schemes.map((s) => `${s}://`).join(' or ')}`;
  return z
    .string({ error })
    .refine((text) => schemes.some((s) => text.startsWith(`${s}://`)) && URL.canParse(text), error);
};

const key = z
  .string({ error: KEY_ADVICE })
  .regex(/^[\w+/-]{43}=?$/, KEY_ADVICE)
  .transform((text) => Buffer.from(text, 'base64'));

const token = z.string().regex(/^[!-~]{16,200}$/, 'must be 16 to 200 visible ASCII characters');
const headerValue = z.string().regex(/^[!-~]+$/, 'must be visible ASCII characters');

const mountPath = (example: string) =>
  z.string().regex(/^[\w-]+(\/[\w-]+)*$/, `must be a path such as ${example}`);

/** For a service that is sent a secret. */
const secureUrl = url('http', 'https').refine(
  (text) => /^(https:|http:\/\/(localhost|127\.0\.0\.1|\[::1\])(:\d+)?(\/|$))/.test(text),
  'must start with https://, unless the provider is on this machine',
);

const words = z.string().transform((text) => text.split(/[\s,]+/).filter(Boolean));
const list = z.string().toLowerCase().pipe(words);

const hostName = z
  .string()
  .toLowerCase()
  .transform((name) => name.replace(/\.$/, ''))
  .refine(isHostName, 'must be a host name such as apps.example.com, with no scheme, port or *');

const ipv4Blocks = list.refine(
  (blocks) => blocks.every((block) => ipaddr.IPv4.isValidCIDRFourPartDecimal(block)),
  'must be IPv4 blocks separated by commas, such as 192.168.1.10/32,10.9.0.0/16',
);

const isPoolBlock = (block: string) =>
  ipaddr.IPv4.isValidCIDRFourPartDecimal(block) && /^[^0].*\/(1[6-9]|[23]\d)$/.test(block);

const storeLocation = z
  .string()
  .transform((place) => place.replace(/^s3:/i, 's3:'))
  .refine(
    (place) => !place.includes('://') || /^s3:\/\/[\w.-]+(\/|$)/.test(place),
    'must be a directory, or s3://bucket with an optional /prefix',
  );

const backupStore = z.object({
  CLOUDYARD_BACKUP_STORE: storeLocation.optional(),
  CLOUDYARD_BACKUP_S3_ENDPOINT: url('http', 'https').optional(),
  CLOUDYARD_BACKUP_S3_REGION: z.string().default('us-east-1'),
  CLOUDYARD_BACKUP_S3_ACCESS_KEY_ID: z.string().optional(),
  CLOUDYARD_BACKUP_S3_SECRET_ACCESS_KEY: z.string().optional(),
});

const everyRole = z.object({
  ROLE: choice(['api', 'worker', 'all']).default('all'),
  HOST: z.string().default('127.0.0.1'),
  PORT: whole(0, 65_535).default(8080),
  DATABASE_URL: url('postgres', 'postgresql'),
  REDIS_URL: url('redis', 'rediss'),
  CLOUDYARD_MASTER_KEY: key,
  CLOUDYARD_NEXT_MASTER_KEY: key.optional(),
  CLOUDYARD_VAULT_URL: url('http', 'https').optional(),
  CLOUDYARD_VAULT_TOKEN: headerValue.optional(),
  CLOUDYARD_VAULT_NAMESPACE: headerValue.optional(),
  CLOUDYARD_VAULT_MOUNT: mountPath('transit').default('transit'),
  CLOUDYARD_VAULT_SHARED_KEYS: words.default([]),
  CLOUDYARD_DATABASE_POOL: whole(2, 500).default(10),
  CLOUDYARD_DATA: z.string().default('.cloudyard'),
  CLOUDYARD_BLOB_STORE: storeLocation.optional(),
  CLOUDYARD_S3_ENDPOINT: url('http', 'https').optional(),
  CLOUDYARD_S3_REGION: z.string().default('us-east-1'),
  CLOUDYARD_S3_ACCESS_KEY_ID: z.string().optional(),
  CLOUDYARD_S3_SECRET_ACCESS_KEY: z.string().optional(),
  CLOUDYARD_LOG_LEVEL: choice(['debug', 'info', 'warn', 'error']).default('info'),
  CLOUDYARD_SHUTDOWN_DELAY_SECONDS: whole(0, 60).default(0),
  CLOUDYARD_HOST_TIMEOUT_FACTOR: whole(1, 20).default(1),
  OTEL_EXPORTER_OTLP_ENDPOINT: url('http', 'https').optional(),
  OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: url('http', 'https').optional(),
  CLOUDYARD_OPERATOR_KEY: token.optional(),
  CLOUDYARD_DISCOVERY_TOKEN: token.optional(),
  CLOUDYARD_SIGNUP: choice(['invite', 'open']).default('invite'),
  CLOUDYARD_OIDC_ISSUER: secureUrl.optional(),
  CLOUDYARD_OIDC_CLIENT_ID: z.string().optional(),
  CLOUDYARD_OIDC_CLIENT_SECRET: z.string().optional(),
  CLOUDYARD_RATE_LIMIT: whole(0, 10_000_000).default(1200),
  CLOUDYARD_MESSAGE_RATE_LIMIT: whole(0, 10_000_000).default(10_000),
  CLOUDYARD_QUEUE_MAX_MB: whole(1, 10_000_000).default(4096),
  CLOUDYARD_NETWORK_MBPS: whole(0, 100_000).default(1000),
  CLOUDYARD_HOSTNAMES: list.default([]),
  CLOUDYARD_API_ADDRESS: z
    .string()
    .regex(/^[\w.:-]{1,253}:\d{1,5}$/, 'must be a host and a port, such as 10.0.0.5:8080')
    .optional(),
  CLOUDYARD_HTTP_PORT: whole(1, 65_535).default(80),
  CLOUDYARD_HTTPS_PORT: whole(1, 65_535).default(443),
  CLOUDYARD_APPS_DOMAIN: hostName.optional(),
  CLOUDYARD_API_DOMAIN: hostName.optional(),
  CLOUDYARD_DNS_SERVERS: list
    .refine(
      (servers) => servers.every((it) => isIP(it) > 0 || isIPv4(it.replace(/:[1-9]\d{0,4}$/, ''))),
      'must be addresses separated by commas, such as 10.0.0.2,10.0.0.3:5353',
    )
    .default([]),
  CLOUDYARD_TRUSTED_PROXIES: list
    .refine(
      (proxies) => proxies.every((proxy) => isIP(proxy) > 0 || ipaddr.isValidCIDR(proxy)),
      'must be addresses or blocks separated by commas',
    )
    .default([]),
  CLOUDYARD_ELASTIC_IPS: list
    .transform((blocks) => blocks.map((block) => (block.includes('/') ? block : `${block}/32`)))
    .refine(
      (blocks) => blocks.every(isPoolBlock),
      'must be IPv4 addresses, or blocks of /16 to /32, separated by commas',
    )
    .default(['127.0.10.0/24']),
  CLOUDYARD_DATABASE_IMAGES: words
    .refine(
      (entries) =>
        entries.every((entry) => isEngineName(/^(\w+):[\d.]+=[^=]+$/.exec(entry)?.[1] ?? '')),
      'must be entries such as postgres:16=postgres:16.4, separated by commas',
    )
    .default([]),
  CLOUDYARD_CLUSTER_IMAGES: words
    .refine(
      (entries) => entries.every((it) => /^(kubernetes|swarm):\d+\.\d+(\.\d+)?=[^=]+$/.test(it)),
      'must be entries such as kubernetes:1.35=rancher/k3s:v1.35.0-k3s1, separated by commas',
    )
    .default([]),
  CLOUDYARD_IMAGE_STORE_GB: whole(1, 1_000_000).default(20),
  CLOUDYARD_FUNCTION_RUNTIMES: words
    .refine(
      (entries) => entries.every((entry) => /^[a-z]+\d+=[^=]+$/.test(entry)),
      'must be entries such as nodejs22=node:22-slim, separated by commas',
    )
    .default([]),
});

const workerRole = z.object({
  DOCKER_HOST: url('unix', 'tcp', 'npipe').default('unix:///var/run/docker.sock'),
  CLOUDYARD_WORKER_KEY: key,
  CLOUDYARD_PUBLISH_ADDRESS: z.ipv4({ error: 'must be an IPv4 address' }).default('127.0.0.1'),
  CLOUDYARD_PUBLIC_HOST: z.string().optional(),
  CLOUDYARD_HOST_LOST_SECONDS: whole(5, 3600).default(30),
  CLOUDYARD_ALERT_SECONDS: whole(1, 3600).default(20),
  CLOUDYARD_USAGE_SECONDS: whole(1, 60).default(20),
  CLOUDYARD_BOOT_PLUGIN: choice(['on', 'off']).default('on'),
  CLOUDYARD_BUILD_BASES: list.default(['cloudyard/nodejs-npm', 'cloudyard/python-pip']),
  CLOUDYARD_VPC_EGRESS_ALLOW: ipv4Blocks.default([]),
  CLOUDYARD_OUTBOUND_ALLOW: list
    .refine(
      (entries) => entries.every(isAddressOrBlock),
      'must be addresses or blocks separated by commas, such as 192.168.1.10,10.9.0.0/16',
    )
    .default([]),
  CLOUDYARD_PUBLIC_INGRESS: choice(['on', 'off']).default('off'),
  CLOUDYARD_ACME_URL: url('https').optional(),
  CLOUDYARD_ACME_EMAIL: z.email({ error: 'must be an email address' }).optional(),
  CLOUDYARD_SMTP_URL: url('smtp', 'smtps').optional(),
  CLOUDYARD_MAIL_FROM: z.string().default('cloudyard@localhost'),
  CLOUDYARD_DISK_OVERCOMMIT: z.coerce
    .number({ error: 'must be a number from 0.1 to 1000' })
    .refine((factor) => factor >= 0.1 && factor <= 1000, 'must be a number from 0.1 to 1000')
    .default(1),
  CLOUDYARD_DISK_RESERVE_MB: whole(0, 1_000_000).default(2048),
  CLOUDYARD_IMAGE_RETENTION_DAYS: whole(1, 36_500).default(14),
  CLOUDYARD_IMAGE_CLEANUP_FREE_MB: whole(0, 100_000_000).default(10_240),
  CLOUDYARD_SHARED_POSTGRES_URLS: words
    .pipe(sharedServers(/^postgres(ql)?:/, 5432, 'postgres://admin:password@10.0.0.7/postgres'))
    .default([]),
  CLOUDYARD_SHARED_REDIS_URLS: words
    .pipe(sharedServers(/^redis:/, 6379, 'redis://:password@10.0.0.8'))
    .default([]),
  CLOUDYARD_SHARED_MONGODB_URLS: words
    .pipe(sharedServers(/^mongodb:/, 27_017, 'mongodb://admin:password@10.0.0.9/admin'))
    .default([]),
  CLOUDYARD_SHARED_POOL: whole(0, 1000).default(10),
  CLOUDYARD_VAULT_KV_MOUNT: mountPath('secret').optional(),
  CLOUDYARD_NEON_API_KEY: headerValue.optional(),
  CLOUDYARD_NEON_URL: secureUrl.optional(),
  CLOUDYARD_NEON_ORG_ID: z.string().optional(),
  CLOUDYARD_NEON_REGION: z.string().optional(),
  ...backupStore.shape,
  // An X25519 key in SPKI form, which always begins like this.
  CLOUDYARD_BACKUP_PUBLIC_KEY: z
    .string()
    .regex(
      /^MCowBQYDK2VuAyEA[A-Za-z\d+/]{43}=$/,
      'must be the public key that "cloudyard control-backup new-key" printed, and not the recovery key',
    )
    .optional(),
  CLOUDYARD_BACKUP_SCHEDULE: z.string().default('0 */6 * * *'),
  CLOUDYARD_VERIFY_HOURS: whole(0, 8760).default(24),
  CLOUDYARD_LEASE_SECONDS: whole(2, 300).default(3),
  CLOUDYARD_FAILOVER_CONCURRENCY: whole(1, 10_000).default(200),
  CLOUDYARD_NETWORK_CONCURRENCY: whole(1, 10_000).default(40),
  CLOUDYARD_WAL_CONCURRENCY: whole(1, 1000).default(16),
  CLOUDYARD_PULL_CONCURRENCY: whole(1, 1000).default(100),
  CLOUDYARD_PROVISION_CONCURRENCY: whole(1, 1000).default(20),
  CLOUDYARD_CLUSTER_CONCURRENCY: whole(1, 1000).default(10),
  CLOUDYARD_NODE_DEADLINE_SECONDS: whole(5, 3600).default(300),
  CLOUDYARD_PIPELINE_CONCURRENCY: whole(1, 1000).default(5),
  CLOUDYARD_TRANSFER_CONCURRENCY: whole(1, 1000).default(4),
  // A slot only waits on a socket. One tenant's share exceeds its cron jobs and subscriptions together.
  CLOUDYARD_DELIVERY_CONCURRENCY: whole(1, 10_000).default(1000),
  CLOUDYARD_AUTOSCALER_CONCURRENCY: whole(1, 1000).default(8),
  CLOUDYARD_MAINTENANCE_CONCURRENCY: whole(1, 1000).default(4),
  // A function's container, or a queue's trigger, holds a slot for as long as it exists.
  CLOUDYARD_FUNCTION_CONCURRENCY: whole(2, 10_000).default(2000),
});

/** Settings of every role, under the names of their environment variables. */
export type Settings = z.output<typeof everyRole>;
export const SETTINGS = Symbol('Settings');

/** Settings that only a worker reads. The api role cannot inject them. */
export type WorkerSettings = z.output<typeof workerRole>;
export const WORKER_SETTINGS = Symbol('WorkerSettings');

export type BackupStoreSettings = z.output<typeof backupStore>;

/** The Docker client reads these settings itself. */
const DOCKER_TLS = ['DOCKER_CERT_PATH', 'DOCKER_TLS_VERIFY'];

export interface Configuration {
  settings: Settings;
  /** Present unless the role is `api`. */
  worker?: WorkerSettings;
}

/** A reason not to start, worded for the operator. It never quotes a setting's value. */
export class BootError extends Error {
  override readonly name = 'BootError';
}

export function readConfiguration(env: NodeJS.ProcessEnv): Configuration {
  if (env.ROLE?.trim().toLowerCase() === 'api')
    return { settings: read(everyRole.superRefine(checkEveryRole), env) };
  const all = read(
    everyRole
      .extend(workerRole.shape)
      .superRefine(checkEveryRole)
      .superRefine(checkBackups)
      .superRefine(checkProviders),
    env,
  );
  return { settings: all, worker: all };
}

function checkEveryRole(settings: Settings, faults: z.RefinementCtx): void {
  checkBucket(settings, faults);
  if (!settings.CLOUDYARD_OIDC_ISSUER || settings.CLOUDYARD_OIDC_CLIENT_ID) return;
  const message = 'is needed, since CLOUDYARD_OIDC_ISSUER is set';
  faults.addIssue({ code: 'custom', path: ['CLOUDYARD_OIDC_CLIENT_ID'], message });
}

function checkProviders(settings: Settings & WorkerSettings, faults: z.RefinementCtx): void {
  if (settings.CLOUDYARD_VAULT_KV_MOUNT && !settings.CLOUDYARD_VAULT_URL) {
    const message = 'is needed, since CLOUDYARD_VAULT_KV_MOUNT is set';
    faults.addIssue({ code: 'custom', path: ['CLOUDYARD_VAULT_URL'], message });
  }
  if (settings.CLOUDYARD_NEON_API_KEY && !settings.CLOUDYARD_NEON_URL) {
    const message =
      "is needed, since CLOUDYARD_NEON_API_KEY is set; Neon's is https://console.neon.tech/api/v2";
    faults.addIssue({ code: 'custom', path: ['CLOUDYARD_NEON_URL'], message });
  }
}

function checkBucket(settings: Settings, faults: z.RefinementCtx): void {
  if (!settings.CLOUDYARD_BLOB_STORE?.startsWith('s3://')) return;
  for (const name of ['CLOUDYARD_S3_ACCESS_KEY_ID', 'CLOUDYARD_S3_SECRET_ACCESS_KEY'] as const) {
    const message = 'is needed, since CLOUDYARD_BLOB_STORE is a bucket';
    if (!settings[name]) faults.addIssue({ code: 'custom', path: [name], message });
  }
}

function checkBackupBucket(settings: BackupStoreSettings, faults: z.RefinementCtx): void {
  if (!settings.CLOUDYARD_BACKUP_STORE?.startsWith('s3://')) return;
  for (const part of ['ACCESS_KEY_ID', 'SECRET_ACCESS_KEY'] as const) {
    const name = `CLOUDYARD_BACKUP_S3_${part}` as const;
    const message = 'is needed, since the backup store is a bucket';
    if (!settings[name]) faults.addIssue({ code: 'custom', path: [name], message });
  }
}

function checkBackups(settings: WorkerSettings, faults: z.RefinementCtx): void {
  checkBackupBucket(settings, faults);
  const { CLOUDYARD_BACKUP_STORE: store, CLOUDYARD_BACKUP_PUBLIC_KEY: publicKey } = settings;
  if (store && !publicKey) {
    const message = 'is needed for backups; make one with: cloudyard control-backup new-key FILE';
    faults.addIssue({ code: 'custom', path: ['CLOUDYARD_BACKUP_PUBLIC_KEY'], message });
  } else if (publicKey && !store) {
    const message = 'is needed, since CLOUDYARD_BACKUP_PUBLIC_KEY is set';
    faults.addIssue({ code: 'custom', path: ['CLOUDYARD_BACKUP_STORE'], message });
  }
}

/** The commands that read backups need their store, and nothing else. */
export function readBackupStoreSettings(env: NodeJS.ProcessEnv): BackupStoreSettings {
  return read(backupStore.superRefine(checkBackupBucket), env);
}

/** The variables of `env` that are settings and are set, as they were written. */
export function givenSettings(env: NodeJS.ProcessEnv): Record<string, string> {
  const names = [...Object.keys({ ...everyRole.shape, ...workerRole.shape }), ...DOCKER_TLS];
  return Object.fromEntries(
    names.flatMap((name) => {
      const value = env[name]?.trim();
      return value ? [[name, value]] : [];
    }),
  );
}

/** `migrate` needs the database and nothing else. */
export function readMigrationSettings(env: NodeJS.ProcessEnv) {
  return read(everyRole.pick({ DATABASE_URL: true, CLOUDYARD_DATABASE_POOL: true }), env);
}

/** `rotate-master-key` needs the database and both keys. */
export function readRotationSettings(env: NodeJS.ProcessEnv) {
  const needed = { DATABASE_URL: true, CLOUDYARD_DATABASE_POOL: true } as const;
  const keys = { CLOUDYARD_MASTER_KEY: key, CLOUDYARD_NEXT_MASTER_KEY: key };
  return read(everyRole.pick(needed).extend(keys), env);
}

function read<T>(schema: z.ZodType<T>, env: NodeJS.ProcessEnv): T {
  const given = Object.entries(env).map(([name, value]) => [name, value?.trim() || undefined]);
  const result = schema.safeParse(Object.fromEntries(given));
  if (result.success) return result.data;
  const faults = result.error.issues.map(({ path, message }) => `  ${String(path[0])} ${message}`);
  throw new BootError(`These settings are missing or wrong:\n${faults.join('\n')}`);
}
