// Turns a Compose file into the documents of a stack.
import type { EngineName } from '#engines';
import { isRecord } from '#text';
import type { Path } from '#text';
import { faultAt, inOrderOfLines, throwIfAnyFault } from '../faults.js';
import { escapeVariables, interpolateAll, mapStrings } from '../interpolation.js';
import type { Folder, ProjectOptions } from '../project.js';
import type { Document } from '../yaml-documents.js';
import type { ComposeFile, Resource } from './compose-file.js';
import { bindingsOf, engineOf, managedChoiceOf, managedResourceOf } from './managed.js';
import { Findings, Node } from './node.js';
import type { Finding } from './node.js';
import { frontOf, resourcesOf, secretsOf, volumesOf, withReleaseCommands } from './resources.js';
import { readService } from './service.js';
import type { Service } from './service.js';
import { hasAlready } from './compose-file.js';

const MAX_SERVICES = 50;
const HOW_TO_IGNORE = 'To deploy without what is not supported, add --ignore-unsupported.';

async function servicesOf(compose: ComposeFile, findings: Findings): Promise<Service[]> {
  const all = compose.root.at('services');
  const entries = all.entries();
  if (entries.length === 0 || entries.length > MAX_SERVICES) {
    all.refuse(`must have 1 to ${MAX_SERVICES} services`);
  }
  const services: Service[] = [];
  for (const [name, node] of entries) {
    const read = async () => {
      const profiles = node.at('profiles');
      if (profiles.items().length > 0) profiles.ignore('keeps the service from being deployed');
      else services.push(await readService(compose, name, node));
    };
    await findings.collecting(read);
  }
  return services;
}

/** A stack keeps its first choice, since no data is moved. */
async function isManaged(
  compose: ComposeFile,
  service: Service,
  engine: EngineName,
): Promise<boolean> {
  const { name, node } = service;
  const chosen = managedChoiceOf(service);
  const wasManaged = ['Database', 'Cache'].some((kind) => hasAlready(compose, kind, name));
  if (!wasManaged && !hasAlready(compose, 'ScalingGroup', name)) {
    return chosen ?? compose.options.wantsManaged(name, engine);
  }
  if (chosen === !wasManaged) {
    node.refuse(
      `is ${wasManaged ? '' : 'not '}managed in this stack, and its data is not moved. Give the new one another name`,
    );
  }
  return wasManaged;
}

async function managedAmong(services: Service[], compose: ComposeFile) {
  const managed = new Map<Service, EngineName>();
  for (const service of services) {
    const engine = engineOf(service);
    if (engine && (await isManaged(compose, service, engine))) managed.set(service, engine);
  }
  return managed;
}

async function translate(compose: ComposeFile, findings: Findings): Promise<Resource[]> {
  const { root } = compose;
  const services = await servicesOf(compose, findings);
  if (findings.invalid.length > 0) return [];
  for (const key of ['name', 'version', 'volumes', 'secrets', 'configs']) root.at(key);
  root.reportUnread({ networks: 'all services of a stack share its VPC' });

  const managed = await managedAmong(services, compose);
  // One finding stands for all the keys of a managed service.
  for (const { name } of managed.keys()) findings.forget(['services', name]);
  const groups = withReleaseCommands(services.filter((it) => !managed.has(it)));
  const front = frontOf(groups);
  return [
    ...[...managed].map(([service, engine]) => managedResourceOf(service, engine)),
    ...groups.flatMap((it) =>
      resourcesOf(compose, it, { isFront: it === front, uses: bindingsOf(it, managed) }),
    ),
    ...volumesOf(compose, groups),
    ...secretsOf(groups),
  ];
}

/** `x-cloudyard` adds any fields of a stack file to what a service or a volume becomes. */
function documentOf(source: Document, { fields, node, origins = {}, isFront }: Resource): Document {
  const extension = node.isMap ? node.at('x-cloudyard') : undefined;
  const { managed: _, ...extra } = isRecord(extension?.value) ? extension.value : {};
  const value = mapStrings({ ...fields, ...extra }, escapeVariables) as object;
  const originOf = ([field = '', ...rest]: Path): Path => {
    if (extension && Object.hasOwn(extra, field)) return [...extension.path, field, ...rest];
    return (Object.hasOwn(origins, field) && origins[field]) || node.path;
  };
  return {
    value: isFront ? { ...value, domains: ['${DOMAIN}'] } : value,
    locationOf: (path = []) => source.locationOf(originOf(path)),
  };
}

/** Throws an `InvalidFile` that names each key that cannot be honoured, with its line. */
export async function readCompose(
  folder: Folder,
  file: string,
  source: Document,
  options: ProjectOptions,
) {
  const findings = new Findings();
  const expand = interpolateAll({ valueOf: (name) => options.variable(name), dialect: 'compose' });
  const [{ name, resources } = { resources: [] }] = await findings.collecting(async () => {
    const root = new Node(expand(source.value), [], findings);
    const name = root.at('name').optionalText();
    const stack = await options.existingStack(name);
    return { name, resources: await translate({ folder, file, root, options, stack }, findings) };
  });

  const located = (list: Finding[]) => [
    ...new Set(list.map(({ path, message }) => faultAt(source, path, message))),
  ];
  const { invalid, unsupported, ignored } = findings;
  const refused = options.ignoresUnsupported ? [] : unsupported;
  throwIfAnyFault(
    located([...invalid, ...refused]),
    refused.length > 0 ? HOW_TO_IGNORE : undefined,
  );
  return {
    name,
    documents: resources.map((it) => documentOf(source, it)),
    warnings: inOrderOfLines(located([...unsupported, ...ignored])),
  };
}
