// An operation `Volumes_resize` is the command `volume resize`. Here is where that would read badly.
import type { Operation } from './operations.js';

const NOUNS: Record<string, string> = {
  InstanceConsole: 'instance',
  InstanceTags: 'instance',
  InstanceVolumes: 'volume',
  InstanceGroups: 'security-group',
  LoadBalancers: 'lb',
  Spanning: 'vpc',
  Databases: 'db',
  Directory: 'db',
  ScalingGroups: 'group',
  Policies: 'policy',
  Rehearsals: 'autoscaler',
  PushedMetrics: 'metric',
  ClusterNodes: 'cluster',
  ClusterOperations: 'cluster',
  PipelineRuns: 'run',
  CronJobs: 'cron',
  PasswordResets: 'password',
  Operators: 'admin',
  Operations: 'admin',
};

const COMMANDS: Record<string, string> = {
  Backups_snapshotDatabase: 'db snapshot',
  Backups_listOfDatabase: 'db snapshots',
  Backups_restoreDatabase: 'db restore',
  Backups_clone: 'db clone',
  Backups_snapshotCache: 'cache snapshot',
  Backups_listOfCache: 'cache snapshots',
  Backups_restoreCache: 'cache restore',
  Backups_verify: 'snapshot verify',
  Directory_ownExporters: 'db exporters',
  Directory_exporters: 'admin exporters',
  Autoscalers_put: 'autoscaler set',
  Invocations_invoke: 'function invoke',
  PipelineRuns_readLog: 'run log-chunks',
  PipelineRuns_followLog: 'run logs',
  Operators_govern: 'admin update-tenant',
  History_events: 'event list',
  History_stream: 'event watch',
  History_audit: 'event audit',
};

/** Probes, what other programs call, second spellings of a route, and what is written by hand. */
export const WITHOUT_COMMAND =
  /^Health_|Presigned$|_webhook$|ByPost$|^Keys_regenerate$|^Users_login$|^Rehearsals_simulate$/;

export const ALIASES: Record<string, string[] | undefined> = {
  db: ['database', 'databases'],
  lb: ['load-balancer'],
  group: ['scaling-group'],
  list: ['ls'],
  delete: ['rm'],
  get: ['show', 'inspect'],
  launch: ['create', 'run'],
  allocate: ['create'],
  add: ['create'],
};

export const ABOUT: Record<string, string | undefined> = {
  instance: 'Containers in a VPC, with their logs and tags',
  volume: 'Disks',
  snapshot: 'Copies of volumes, databases and caches',
  'security-group': 'Rules for the traffic of instances',
  db: 'Managed PostgreSQL and MySQL',
  replica: "A database's replicas",
  cache: 'Managed Redis',
  queue: 'Message queues',
  message: "A queue's messages",
  redrive: 'Moving dead letters back to their queue',
  bucket: 'Object storage',
  object: "A bucket's objects",
  upload: 'Objects that are sent in parts',
  group: 'Scaling groups',
  'group-member': "A scaling group's instances",
  deployment: 'Scaling groups, by the name that Kubernetes has for them',
  autoscaler: "A group's HorizontalPodAutoscaler",
  policy: "A group's simple scaling policies",
  metric: 'Metrics that you push for autoscalers',
  cluster: 'Kubernetes and Swarm clusters',
  pipeline: 'Builds from git',
  run: "A pipeline's runs",
  vpc: 'Private networks',
  subnet: "Ranges of a VPC's addresses",
  lb: 'Load balancers',
  'elastic-ip': 'Addresses that move between instances',
  secret: 'Encrypted values',
  function: 'Code that runs when it is called',
  invocation: "A function's calls",
  trigger: 'Queues that call a function',
  topic: 'Fan-out of messages',
  subscription: "A topic's queues, webhooks and functions",
  cron: 'Calls on a schedule',
  user: 'Your account',
  password: 'Password resets',
  key: 'Your API keys',
  'access-key': "Your keys for AWS's clients",
  tenant: 'Your tenants, and their quotas',
  member: "The tenant's people and invitations",
  role: 'Sets of permissions',
  event: 'What has happened, and who did it',
  admin: 'For operators: tenants, users, workers and their work',
  host: 'For operators: Docker hosts',
  stray: 'For operators: what the control database does not know',
};

export const kebab = (name: string): string =>
  name.replace(/(?<=[a-z])(?=[A-Z])|_/g, '-').toLowerCase();

export function wordsOf({ id }: Operation): [noun: string, verb: string] {
  const [controller = '', handler = ''] = id.split('_');
  const [noun, verb] = COMMANDS[id]?.split(' ') ?? [];
  return [noun ?? NOUNS[controller] ?? kebab(controller).replace(/s$/, ''), verb ?? kebab(handler)];
}

/** What these destroy cannot be had back. A DELETE of anything else is taken to be as grave. */
const DESTRUCTIVE = /_(purge|flush)$|^ClusterOperations_restore$/;
const HARMLESS = /^Messages_|_(untag|removeTarget|disallow|withdraw|abort)$/;

export const isDestructive = ({ id, method }: Operation): boolean =>
  DESTRUCTIVE.test(id) || (method === 'DELETE' && !HARMLESS.test(id));
