// Reads one service of a Compose file.
import { besideFile } from '../project.js';
import type { ComposeFile } from './compose-file.js';
import { mountsOf } from './mounts.js';
import type { Mounts } from './mounts.js';
import type { Node } from './node.js';
import { portsOf } from './ports.js';
import type { Port } from './ports.js';
import { bytesOf, commandOf, isTrue, secondsOf } from './scalars.js';
import { readEnvFiles, sharedValuesWarning } from '../env-file.js';

export interface Service extends Mounts {
  name: string;
  node: Node;
  /** The fields of its scaling group that need no other service. */
  fields: Record<string, unknown>;
  env: Map<string, string>;
  ports: Port[];
  replicas?: number;
  dependencies: { node: Node; name: string; mustFinish: boolean }[];
}

const ONE_NETWORK = 'all services of a stack share its VPC';
const NO_TERMINAL = 'a member has no terminal';
const HARMLESS = {
  networks: ONE_NETWORK,
  links: ONE_NETWORK,
  expose: 'every port is open inside the VPC',
  container_name: "members are named after their group, and found by the service's name",
  hostname: "members are named after their group, and found by the service's name",
  logging: 'Cloudyard keeps the logs',
  labels: 'no program here reads them',
  stdin_open: NO_TERMINAL,
  tty: NO_TERMINAL,
  develop: 'it is for development',
  pull_policy: 'a host pulls an image that it lacks',
  platform: "a member has its host's platform",
  stop_signal: "the image's own stop signal is sent",
  tmpfs: "those folders are part of each member's disk",
  shm_size: 'a member has 64 MB',
  ulimits: "a member has the engine's limits",
  mem_reservation: 'a member reserves its whole limit',
};

async function environmentOf(compose: ComposeFile, node: Node): Promise<Map<string, string>> {
  const env = new Map<string, string>();
  const outer = (name: string) => compose.options.variable(name);
  for (const item of node.at('env_file').items()) {
    const path = besideFile(compose.file, (item.isMap ? item.at('path') : item).text());
    const isOptional = item.isMap && item.at('required').isSet && !isTrue(item.at('required'));
    if (item.isMap) item.reportUnread();
    const { environment } = compose.options;
    const found = await readEnvFiles(compose.folder, path, { environment, outer }, env);
    if (found.length === 0 && !isOptional) item.refuse(`names ${path}, which is not there`);
    const warning = sharedValuesWarning(path, found, environment);
    if (warning) item.ignore(`is shared. ${warning}`);
  }
  for (const [name, value = outer(name)] of node.at('environment').pairs()) {
    if (value !== undefined) env.set(name, value);
  }
  return env;
}

function buildOf({ options }: ComposeFile, node: Node) {
  if (!node.isSet) return undefined;
  const context = (node.isMap ? node.at('context') : node).optionalText() ?? '.';
  if (/^(\w+:\/\/|git@)/.test(context)) node.refuse('must be a folder, and not a URL');
  if (!node.isMap) return { context };
  const args = node
    .at('args')
    .pairs()
    .flatMap(([name, value = options.variable(name)]) =>
      value === undefined ? [] : [[name, value]],
    );
  const build = {
    context,
    dockerfile: node.at('dockerfile').optionalText(),
    target: node.at('target').optionalText(),
    no_cache: node.at('no_cache').optionalText(),
    args: Object.fromEntries(args) as Record<string, string>,
  };
  const hasOwnCache = 'each tenant has a layer cache';
  const isNamed = 'the image is named after the service';
  node.reportUnread({
    cache_from: hasOwnCache,
    cache_to: hasOwnCache,
    tags: isNamed,
    labels: HARMLESS.labels,
    platforms: HARMLESS.platform,
    pull: HARMLESS.pull_policy,
  });
  return build;
}

function readinessOf(node: Node) {
  const test = node.at('test');
  const [kind, ...words] = test.isList
    ? (commandOf(test) ?? [])
    : ['CMD-SHELL', test.optionalText()];
  const interval = secondsOf(node.at('interval'));
  const isOff = isTrue(node.at('disable')) || kind === 'NONE';
  const patience = 'a member has 300 s to become ready, and is replaced after 30 s of failing';
  node.reportUnread({
    retries: patience,
    start_period: patience,
    start_interval: 'a new member is checked twice a second',
    timeout: 'a check has 10 s',
  });
  if (!isOff && !test.isSet) node.ignore('is ignored: it has no test');
  if (isOff || !test.isSet) return undefined;
  if (kind !== 'CMD' && kind !== 'CMD-SHELL') test.refuse('must begin with CMD, CMD-SHELL or NONE');
  const cmd = kind === 'CMD' ? words : ['/bin/sh', '-c', words.join(' ')];
  return { type: 'command', cmd, interval_seconds: interval };
}

function sizeOf(node: Node) {
  const deploy = node.at('deploy');
  const resources = deploy.at('resources');
  const limits = resources.at('limits');
  const replicas = [deploy.at('replicas'), node.at('scale')].find((it) => it.isSet);
  const size = {
    replicas: replicas && Number(replicas.text()),
    cpu_limit: limits.at('cpus').optionalText() ?? node.at('cpus').optionalText(),
    memory_limit: bytesOf(limits.at('memory')) ?? bytesOf(node.at('mem_limit')),
  };
  if (!Number.isInteger(size.replicas ?? 1)) replicas?.refuse('must be a whole number');
  const isRolled = 'a group replaces its members one by one, and restarts them';
  limits.reportUnread({ pids: 'a member may have 1024 processes' });
  resources.reportUnread({ reservations: HARMLESS.mem_reservation });
  deploy.reportUnread({
    update_config: isRolled,
    rollback_config: isRolled,
    restart_policy: isRolled,
    mode: 'every service is replicated',
    labels: HARMLESS.labels,
    placement: 'Cloudyard spreads members over its hosts',
  });
  return size;
}

function dependenciesOf(list: Node): Service['dependencies'] {
  if (!list.isMap)
    return list.items().map((node) => ({ node, name: node.text(), mustFinish: false }));
  return list.entries().map(([name, node]) => {
    const mustFinish = node.at('condition').optionalText() === 'service_completed_successfully';
    const isWaitedFor = 'a service waits until those that it depends on are ready';
    node.reportUnread({ restart: isWaitedFor, required: isWaitedFor });
    return { node, name, mustFinish };
  });
}

export async function readService(
  compose: ComposeFile,
  name: string,
  node: Node,
): Promise<Service> {
  const build = buildOf(compose, node.at('build'));
  const image = node.at('image').optionalText();
  if (!build && !image) node.refuse('needs an image or a build');
  const { replicas, ...limits } = sizeOf(node);
  const restart = node.at('restart');
  if (/^(no|false)$/.test(restart.optionalText() ?? '')) {
    restart.ignore('is ignored: a group keeps its members running');
  }
  const service = {
    name,
    node,
    replicas,
    fields: {
      ...(build ? { build } : { image }),
      ...limits,
      cmd: commandOf(node.at('command')),
      entrypoint: commandOf(node.at('entrypoint')),
      working_dir: node.at('working_dir').optionalText(),
      user: node.at('user').optionalText(),
      // As in Compose, where an image with an init of its own must be process 1.
      init: node.at('init').optionalText() ?? false,
      readiness_check: readinessOf(node.at('healthcheck')),
      stop_grace_seconds: secondsOf(node.at('stop_grace_period')) ?? 10,
    },
    env: await environmentOf(compose, node),
    ports: portsOf(node.at('ports')),
    dependencies: dependenciesOf(node.at('depends_on')),
    ...(await mountsOf(compose, node, build && besideFile(compose.file, build.context))),
  };
  node.reportUnread(HARMLESS);
  return service;
}
