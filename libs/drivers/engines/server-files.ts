import { readScript, shellVariables } from '../docker/scripts.js';
import { MARIADB, serverIdOf } from './mariadb.js';
import { MONGODB } from './mongodb/mongodb.js';
import { sha256Of } from './password-hashes.js';
import { POSTGRES } from './postgres.js';
import { REDIS } from './redis.js';
import { COPY_PORT, ETC, ISOLATION_TIMEOUT_SECONDS, logBudgetMbOf } from './server-plan.js';
import type { ServerPlan } from './server-plan.js';
import { tlsFilesOf } from './tls-files.js';

/** The user and the group of the engines' official images. */
export const SERVER_USER = '999:999';
export const DIALECTS = { postgres: POSTGRES, mysql: MARIADB, mongodb: MONGODB, redis: REDIS };

export const dataPathOf = ({ engine, version }: ServerPlan): string =>
  DIALECTS[engine].dataPathOf(version);

const readEngineScripts = (...names: string[]) =>
  names.map((name) => readScript(`engines/scripts/${name}`)).join('\n');
const SERVER_SCRIPT = readEngineScripts('server.sh');
const ENGINE_SCRIPTS = {
  postgres: readEngineScripts(...POSTGRES.scripts),
  mysql: readEngineScripts(...MARIADB.scripts),
  mongodb: readEngineScripts(...MONGODB.scripts),
  redis: readEngineScripts(...REDIS.scripts),
};

export const serverCommand = (...args: (string | number)[]): string[] => [
  'bash',
  `${ETC}/server.sh`,
  ...args.map(String),
];

/** Reads the `name=value` lines that the scripts print. */
export const parseKeyValues = (output: string): Partial<Record<string, string>> =>
  Object.fromEntries(
    [...output.matchAll(/^(\w+)=(.*)$/gm)].map(([, name = '', value]) => [name, value]),
  );

/**
 * The variables that `server.sh` reads. Their names cannot change: the watchdog in a running
 * container rereads this file every second, with the script of the release that started it.
 */
function planFile(plan: ServerPlan, digest: string): string {
  const flag = (isOn?: boolean) => (isOn ? '1' : '');
  const { users, source = '', peers = [] } = plan;
  return shellVariables({
    DIGEST: digest,
    DATA: dataPathOf(plan),
    DATABASE: plan.database,
    OWNER: users[0],
    ROLE: plan.role,
    SOURCE: source,
    WITNESSES: peers.join(' '),
    PORT: DIALECTS[plan.engine].port,
    COPY_PORT,
    STOP_SIGNAL: DIALECTS[plan.engine].stopSignal,
    SOLITUDE_SECONDS: ISOLATION_TIMEOUT_SECONDS,
    SEED: plan.dataGeneration,
    SERVER_ID: serverIdOf(plan),
    SPARE_MB: logBudgetMbOf(plan),
    SYSTEM_PASSWORD: plan.systemPassword,
    MAY_INITIALIZE: flag(plan.mayInitialize),
    IS_SYNCHRONOUS: flag(plan.isSynchronous),
    IS_PERSISTENT: flag(plan.cache?.isPersistent),
    HAS_TLS: flag(Boolean(plan.tls)),
    REQUIRES_TLS: flag(plan.tls?.isRequired),
    UPGRADE: plan.upgradeId ?? '',
  });
}

/**
 * A server's files, by path. The plan is written last, so a server that reports the plan's digest
 * has all of them.
 */
export function serverFilesOf(plan: ServerPlan, digest = digestOf(plan)): Record<string, string> {
  const dialect = DIALECTS[plan.engine];
  const files = {
    'server.sh': SERVER_SCRIPT,
    'engine.sh': ENGINE_SCRIPTS[plan.engine],
    ...dialect.files(plan, digest),
    plan: planFile(plan, digest),
  };
  const inEtc = Object.entries(files).map(([name, text]) => [`${ETC}/${name}`, text] as const);
  return { ...tlsFilesOf(plan.tls), ...Object.fromEntries(inEtc) };
}

/**
 * The digest covers the scripts too, so a new release's scripts reach servers that are already
 * running.
 */
export const digestOf = (plan: ServerPlan): string =>
  sha256Of(JSON.stringify(serverFilesOf(plan, '')));
