// A service's volumes, and the files that it mounts.
import { posix } from 'node:path';
import { besideFile, readText } from '../project.js';
import type { ComposeFile } from './compose-file.js';
import type { Node } from './node.js';
import { isTrue } from './scalars.js';
import { hasAlready } from './compose-file.js';

export interface Mounts {
  volumes: { node: Node; name: string; path: string; isDeclared: boolean }[];
  /** `name` is that of the secret which holds the text. */
  files: { node: Node; name: string; path: string; text: string }[];
}

interface Mount {
  source?: string;
  target: string;
  isReadOnly: boolean;
}

const MAX_FILES_OF_FOLDER = 16;
/** Programs only read what is mounted here. */
const CONFIGURATION = /^\/(etc|usr\/local\/etc|docker-entrypoint-initdb\.d)(\/|$)/;
const HOST_PATH = /^([/~]|[A-Za-z]:[\\/])/;

function mountOf(node: Node): Mount {
  if (!node.isMap) {
    const [, source, target = node.text(), mode = ''] =
      /^((?:[A-Za-z]:[\\/])?[^:]*):([^:]*)(?::(.*))?$/.exec(node.text().trim()) ?? [];
    return { source, target, isReadOnly: mode.split(',').includes('ro') };
  }
  const isBind = node.at('type').optionalText() === 'bind';
  const given = node.at('source').optionalText();
  const source = isBind && given && !/^[./~]/.test(given) ? `./${given}` : given;
  const mount = {
    source,
    target: node.at('target').text(),
    isReadOnly: isTrue(node.at('read_only')),
  };
  const hasNoEffect = 'it has no effect here';
  node.reportUnread({ bind: hasNoEffect, tmpfs: hasNoEffect, consistency: hasNoEffect });
  return mount;
}

const resourceNameOf = (path: string) =>
  path
    .replace(/[^\w-]+/g, '-')
    .replace(/^-/, '')
    .slice(-30);

/** @param built is the folder that the service is built from, if it is. */
async function addBind(
  compose: ComposeFile,
  mounts: Mounts,
  node: Node,
  { source = '', target, isReadOnly }: Mount,
  built?: string,
): Promise<void> {
  if (HOST_PATH.test(source)) {
    if (/^\/etc\/(localtime|timezone)$/.test(source)) node.ignore('is ignored: set TZ instead');
    else node.unsupported("is not supported: no container gets a host's files");
    return;
  }
  const path = besideFile(compose.file, source);
  const text = await readText(compose.folder, path);
  if (text !== undefined) {
    if (!isReadOnly && !CONFIGURATION.test(target))
      node.ignore('is copied, so what a member writes to it goes with that member');
    mounts.files.push({ node, name: resourceNameOf(path), path: target, text });
    return;
  }
  const names = await compose.folder.list(path, MAX_FILES_OF_FOLDER + 1);
  const isSource = built !== undefined && !posix.relative(built, path).startsWith('..');
  const volume = `${resourceNameOf(path) || 'own'}-folder`;
  const isForData = names.length === 0 && !isReadOnly && !CONFIGURATION.test(target);
  if (isForData || hasAlready(compose, 'Volume', volume)) {
    node.ignore('becomes a volume, which gets no files from this folder');
    mounts.volumes.push({ node, name: volume, path: target, isDeclared: false });
  } else if (names.length === 0) node.refuse(`names ${path}, which is not there, or has no files`);
  else if ((isReadOnly || CONFIGURATION.test(target)) && names.length <= MAX_FILES_OF_FOLDER) {
    for (const name of names.toSorted()) {
      const file = {
        source: posix.join(source, name),
        target: posix.join(target, name),
        isReadOnly,
      };
      await addBind(compose, mounts, node, file);
    }
  } else if (isSource && !/data|upload|storage|media/i.test(path)) {
    node.ignore('is not mounted: members have the files that were built into their image');
  } else {
    node.unsupported(
      'is a folder that cannot be mounted. Use a named volume for data, or build the files into the image',
    );
  }
}

/** The file that an item of a service's `secrets` or `configs` names. */
async function declaredFileOf(compose: ComposeFile, section: 'secrets' | 'configs', node: Node) {
  const name = (node.isMap ? node.at('source') : node).text();
  const target = (node.isMap ? node.at('target').optionalText() : undefined) ?? name;
  const isReadable = 'every user of the container can read the file';
  if (node.isMap) node.reportUnread({ uid: isReadable, gid: isReadable, mode: isReadable });

  const declared = compose.root.at(section).at(name);
  if (!declared.isSet) node.refuse(`is not among the file's ${section}`);
  const [file, variable, content] = ['file', 'environment', 'content'].map((key) =>
    declared.at(key).optionalText(),
  );
  declared.reportUnread({ name: 'it is named after the stack' });
  const text = file
    ? await readText(compose.folder, besideFile(compose.file, file))
    : (content ?? (variable && compose.options.variable(variable)));
  if (text === undefined)
    return declared.refuse('needs a file that exists, or a variable that is set');
  const path = posix.resolve(section === 'secrets' ? '/run/secrets' : '/', target);
  return { node, name: resourceNameOf(name), path, text };
}

export async function mountsOf(compose: ComposeFile, service: Node, built?: string) {
  const mounts: Mounts = { volumes: [], files: [] };
  for (const node of service.at('volumes').items()) {
    const mount = mountOf(node);
    const { source, target: path } = mount;
    if (!source) node.ignore('is not mounted: files there last as long as each member');
    else if (/^[./~]|[\\/]/.test(source)) await addBind(compose, mounts, node, mount, built);
    else {
      if (mount.isReadOnly) node.ignore('is mounted for writing too');
      mounts.volumes.push({ node, name: source, path, isDeclared: true });
    }
  }
  for (const section of ['secrets', 'configs'] as const) {
    for (const node of service.at(section).items()) {
      mounts.files.push(await declaredFileOf(compose, section, node));
    }
  }
  return mounts;
}
