import { readScript } from '../docker/scripts.js';
import { MARIADB, serverIdOf } from './mariadb.js';
import { sha256Of } from './password-hashes.js';
import { POSTGRES } from './postgres.js';
import { REDIS } from './redis.js';
import { COPY_PORT, ETC, linesOf, SOLITUDE_SECONDS, spareMbOf } from './server-plan.js';
import type { ServerPlan } from './server-plan.js';

/** As in the engines' official images. */
export const SERVER_USER = '999:999';
export const DIALECTS = { postgres: POSTGRES, mysql: MARIADB, redis: REDIS };

const SCRIPTS = new Map(
  ['server.sh', ...Object.values(DIALECTS).flatMap(({ scripts }) => scripts)].map((name) => [
    name,
    readScript(`engines/scripts/${name}`),
  ]),
);

export const commandOf = (...words: (string | number)[]): string[] => [
  ...['bash', `${ETC}/server.sh`],
  ...words.map(String),
];

/** Reads the `name=value` lines that the scripts print. */
export const factsIn = (output: string): Partial<Record<string, string>> =>
  Object.fromEntries(
    [...output.matchAll(/^(\w+)=(.*)$/gm)].map(([, name = '', value]) => [name, value]),
  );

function planFile(plan: ServerPlan, digest: string): string {
  const flag = (isOn?: boolean) => (isOn ? '1' : '');
  const variables = {
    DIGEST: digest,
    DATA: DIALECTS[plan.engine].dataPath,
    DATABASE: plan.database,
    OWNER: plan.users[0] ?? '',
    ROLE: plan.role,
    SOURCE: plan.source ?? '',
    WITNESSES: plan.witnesses?.join(' ') ?? '',
    PORT: DIALECTS[plan.engine].port,
    COPY_PORT,
    STOP_SIGNAL: DIALECTS[plan.engine].stopSignal,
    SOLITUDE_SECONDS,
    SEED: plan.dataGeneration,
    SERVER_ID: serverIdOf(plan),
    SPARE_MB: spareMbOf(plan),
    SYSTEM_PASSWORD: plan.systemPassword,
    MAY_INITIALIZE: flag(plan.mayInitialize),
    IS_SYNCHRONOUS: flag(plan.isSynchronous),
    IS_PERSISTENT: flag(plan.cache?.isPersistent),
  };
  return linesOf(variables, (name, value) => `${name}='${value.replaceAll("'", `'\\''`)}'`);
}

/** By path. The plan is written last, so a server that shows its digest has all of them. */
export function filesOf(plan: ServerPlan, digest = digestOf(plan)): Record<string, string> {
  const dialect = DIALECTS[plan.engine];
  const files = {
    'server.sh': SCRIPTS.get('server.sh') ?? '',
    'engine.sh': dialect.scripts.map((name) => SCRIPTS.get(name)).join('\n'),
    ...dialect.files(plan, digest),
    plan: planFile(plan, digest),
  };
  return Object.fromEntries(Object.entries(files).map(([name, text]) => [`${ETC}/${name}`, text]));
}

/** It covers the scripts too, so a new release's reach servers that are running. */
export const digestOf = (plan: ServerPlan): string => sha256Of(JSON.stringify(filesOf(plan, '')));
