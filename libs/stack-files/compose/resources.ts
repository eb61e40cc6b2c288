// The scaling group, load balancer, volumes and secrets that each service becomes.
import { isDeepStrictEqual } from 'node:util';
import { isRecord } from '#text';
import type { Path } from '#text';
import type { ComposeFile, Resource } from './compose-file.js';
import type { Port } from './ports.js';
import type { Service } from './service.js';

const VOLUME_GB = 10;
/** The ingress serves these. */
const WEB_PORTS = [80, 443];
/** Databases and brokers, which get no HTTPS address. */
const NOT_HTTP = [22, 25, 443, 1025, 3306, 5432, 5672, 6379, 9092, 11_211, 27_017];

const ORIGINS = {
  image: 'image',
  build: 'build',
  env: 'environment',
  cmd: 'command',
  volumes: 'volumes',
  readiness_check: 'healthcheck',
  depends_on: 'depends_on',
  desired_count: 'deploy',
  entrypoint: 'entrypoint',
  working_dir: 'working_dir',
  user: 'user',
  target_port: 'ports',
};

const publishedPortsOf = (service: Service) =>
  service.ports.filter(({ isPrivate }) => !isPrivate || namesDomains(service));

const httpPortOf = (service: Service) =>
  publishedPortsOf(service).find(({ target }) => !NOT_HTTP.includes(target));

function namesDomains({ node }: Service): boolean {
  const { value } = node.at('x-cloudyard');
  return isRecord(value) && 'domains' in value;
}

/** The service that gets the stack's address, unless the file gives its services domains itself. */
export function frontOf(services: Service[]): Service | undefined {
  if (services.some(namesDomains)) return undefined;
  const web = services.filter(httpPortOf);
  const isNeeded = ({ name }: Service) =>
    web.some(({ dependencies }) => dependencies.some((it) => it.name === name));
  return (
    web.find(({ ports }) => ports.some(({ published }) => WEB_PORTS.includes(published))) ??
    web.find((it) => !isNeeded(it)) ??
    web[0]
  );
}

/**
 * A service that others wait to finish, such as a migration, becomes the release command of the
 * first of them. Returns the services that remain.
 */
export function withReleaseCommands(services: Service[]): Service[] {
  const waitersOf = ({ name }: Service) =>
    services.filter((it) => it.dependencies.some((on) => on.name === name && on.mustFinish));
  return services.filter((job) => {
    const waiters = waitersOf(job);
    if (waiters.length === 0) return true;
    const { image, build, entrypoint, cmd } = job.fields;
    const runner = waiters.find(
      ({ fields }) =>
        !fields.release_command &&
        isDeepStrictEqual(
          [image, build, entrypoint],
          [fields.image, fields.build, fields.entrypoint],
        ),
    );
    if (runner && cmd) {
      runner.fields.release_command = cmd;
      runner.dependencies.push(...job.dependencies);
      job.node.ignore(
        `runs as the release command of ${runner.name}, with that service's variables`,
      );
    } else {
      job.node.unsupported(
        'runs once, so it needs a command, and the image of a service that waits for it',
      );
    }
    for (const waiter of waiters) {
      waiter.dependencies = waiter.dependencies.flatMap((it) => {
        if (it.name !== job.name) return [it];
        return runner && runner !== waiter ? [{ ...it, name: runner.name, mustFinish: false }] : [];
      });
    }
    return false;
  });
}

function balancerOf(
  { options }: ComposeFile,
  service: Service,
  port: Port,
  isHttp: boolean,
): Resource {
  const isTaken = [...WEB_PORTS, ...(options.takenPorts ?? [])].includes(port.published);
  if (isTaken && !(isHttp && WEB_PORTS.includes(port.published))) {
    port.node.ignore(`gets another host port, since Cloudyard itself uses ${port.published}`);
  }
  const fields = {
    kind: 'LoadBalancer',
    name: `${service.name}-lb`,
    port: port.target,
    host_port: isTaken ? 0 : port.published,
    protocol: isHttp ? 'http' : 'tcp',
  };
  return { fields, node: port.node };
}

/** The service's group comes first. */
export function resourcesOf(
  compose: ComposeFile,
  service: Service,
  { isFront, uses }: { isFront: boolean; uses: object[] },
): Resource[] {
  const { name, node, volumes, files, replicas } = service;
  const ports = publishedPortsOf(service);
  for (const it of service.ports.filter((port) => !ports.includes(port))) {
    it.node.ignore(
      'is for the loopback, so it is not published. To serve it, add x-cloudyard.domains',
    );
  }
  const isHttp = isFront || namesDomains(service);
  const port = isHttp ? httpPortOf(service) : ports[0];
  const balancer = port && balancerOf(compose, service, port, isHttp);
  const others = ports.filter((it) => it !== port);
  for (const it of others) {
    it.node.ignore(
      'gets a host port that each member picks, since a service has one load balancer',
    );
  }
  const fields = {
    kind: 'ScalingGroup',
    name,
    ...service.fields,
    env: [...service.env].map(([key, value]) => `${key}=${value}`),
    desired_count: replicas,
    max_instances: volumes.length > 0 ? 1 : undefined,
    min_ready_seconds: 1,
    load_balancer_id: balancer?.fields.name,
    target_port: port?.target,
    ports: others.map(({ target }) => `0:${target}`).join() || undefined,
    volumes: volumes.map((it) => ({ volume_id: it.name, mount_path: it.path })),
    files: files.map((it) => ({ secret_id: it.name, path: it.path })),
    roll_on_secret_change: files.length > 0 || undefined,
    uses,
    depends_on: service.dependencies.map((it) => it.name),
  };
  const origins = Object.entries(ORIGINS).map(([field, key]): [string, Path] => [
    field,
    [...node.path, key],
  ]);
  return [
    { fields, node, origins: Object.fromEntries(origins), isFront },
    ...(balancer ? [balancer] : []),
  ];
}

export function volumesOf({ root }: ComposeFile, services: Service[]): Resource[] {
  const mounts = services.flatMap(({ volumes }) => volumes);
  const declared = new Map(root.at('volumes').entries());
  return mounts.flatMap(({ name, node: mount, isDeclared }, at) => {
    const node = !isDeclared
      ? mount
      : (declared.get(name) ??
        mount.refuse(`names ${name}, which is not among the file's volumes`));
    if (mounts.findIndex((it) => it.name === name) < at) {
      mount.refuse(`mounts ${name} a second time, and a volume can have one mount`);
    }
    const isOurs = 'a volume is a disk of the stack';
    if (isDeclared) node.reportUnread({ driver: isOurs, name: isOurs, labels: isOurs });
    return [{ fields: { kind: 'Volume', name, size_gb: VOLUME_GB }, node }];
  });
}

export function secretsOf(services: Service[]): Resource[] {
  const files = new Map(services.flatMap((it) => it.files).map((file) => [file.name, file]));
  for (const { name, text, node } of services.flatMap((it) => it.files)) {
    if (files.get(name)?.text !== text)
      node.refuse(`and another file are both called ${name}. Rename one`);
  }
  return [...files.values()].map(({ name, text, node }) => ({
    fields: { kind: 'Secret', name, value: text },
    node,
  }));
}
