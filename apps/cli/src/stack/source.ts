// Reads an application from this machine, and uploads what its builds need.
import { spawnSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { unlessMissing } from '#client';
import type { Body, Client } from '#client';
import { readProject, readStackFile } from '#stack-files';
import type { Project, ProjectOptions } from '#stack-files';
import { uploadContext } from '../build/index.js';
import { Failure } from '../failure.js';
import { readText } from '../files.js';
import { remark } from '../terminal/print.js';
import { ask, canAsk } from '../terminal/prompts.js';
import type { StackOptions } from './options.js';
import { folderAt } from './local-folder.js';
import { contextFilesOf } from '../build/context-files.js';

export interface Source {
  project: Project;
  request: Body<'POST /stacks/runs'>;
}

const MAX_NAME_LENGTH = 30;

const tidy = (text?: string) => text?.trim().toLowerCase();

function variablesOf({ var: given = [] }: StackOptions): ProjectOptions['variable'] {
  const pairs = given.map((text) => {
    const [, name, value] = /^\s*(\w+)=(.*)$/s.exec(text) ?? [];
    if (!name) throw new Failure('--var takes NAME=value.');
    return [name, value] as const;
  });
  const values = new Map(pairs);
  return (name) =>
    values.get(name) ?? (Object.hasOwn(process.env, name) ? process.env[name] : undefined);
}

function nameOf(root: string, options: StackOptions, inFile?: string): string {
  const words = (inFile ?? basename(resolve(root))).toLowerCase().match(/[a-z\d]+/g);
  const name = tidy(options.name) ?? words?.join('-').slice(0, MAX_NAME_LENGTH).replace(/-$/, '');
  if (name) return name;
  throw new Failure("The folder's name cannot be that of a stack. Give one with --name.");
}

async function offerManaged(service: string, engine: string): Promise<boolean> {
  const offer = `The service ${service} can be a managed ${engine}, with backups and failover.`;
  if (canAsk()) return !/^no?$/i.test(await ask(`${offer} Use one? (Y/n)`));
  remark(`${offer} It runs its own image, unless the first deploy has --managed.`);
  return false;
}

/** A `COPY . .` would put it in the image. */
async function warnOfEnvFile(folder: string, dockerfile?: string): Promise<void> {
  if (!existsSync(join(folder, '.env'))) return;
  for await (const { path } of contextFilesOf(folder, dockerfile)) {
    if (path !== '.env') continue;
    return remark(
      `Warning: ${join(folder, path)} is sent to the build. Add .env* to .dockerignore to keep it out of the image.`,
    );
  }
}

/** Undefined outside a repository, and if any file differs from the commit. */
function commitIn(root: string): string | undefined {
  const { stdout } = spawnSync('git', ['status', '--porcelain=v2', '--branch', '.'], {
    cwd: root,
    encoding: 'utf8',
  });
  const lines = ((stdout as string | null) ?? '').trim().split('\n');
  return lines.every((it) => it.startsWith('#'))
    ? /^# branch.oid (\w+)$/.exec(lines[0] ?? '')?.[1]
    : undefined;
}

async function sourceOf(
  client: Client,
  root: string,
  project: Project,
  options: StackOptions,
): Promise<Source> {
  for (const warning of project.warnings) remark(`Warning: ${warning}`);
  const contexts = new Map<string, string>();
  for (const { name, path, dockerfile } of project.contexts) {
    if (contexts.has(name)) continue;
    const upload = () => uploadContext(client, resolve(root, path), { dockerfile });
    if (!options.dryRun) await warnOfEnvFile(resolve(root, path), dockerfile);
    // A plan reads no context.
    contexts.set(name, options.dryRun ? '0'.repeat(64) : await upload());
  }
  const request = {
    resources: project.documents.map(({ value }) => value as Record<string, never>),
    variables: project.variables,
    contexts: Object.fromEntries(contexts),
    commit: contexts.size > 0 ? commitIn(root) : undefined,
    prune: options.prune,
    delete_data: options.deleteData,
    ttl_seconds: options.ttl,
    domain: options.domain,
  };
  return { project, request };
}

/** A stack file whose resources belong to no stack. */
export async function readUnnamed(
  client: Client,
  file: string,
  options: StackOptions,
  whenUnset?: string,
): Promise<Source> {
  const valueOf = variablesOf(options);
  const project = readStackFile(file, await readText(file), (name) => valueOf(name) || whenUnset);
  return sourceOf(client, '.', project, options);
}

/** A folder with a stack file, a Compose file or a Dockerfile. */
export async function readNamed(
  client: Client,
  root: string,
  options: StackOptions,
): Promise<Source> {
  if (!statSync(root, { throwIfNoEntry: false })?.isDirectory()) {
    throw new Failure(`${root} is not a folder. To name a file, use --file.`);
  }
  const environment = tidy(options.environment);
  const project = await readProject(folderAt(root), {
    file: options.file,
    environment,
    port: options.port,
    variable: variablesOf(options),
    existingStack(inFile) {
      const id = [nameOf(root, options, inFile), environment].filter(Boolean).join('-');
      return client.call('GET /stacks/{id}', { path: { id } }).catch(unlessMissing);
    },
    wantsManaged: async (service, engine) => options.managed ?? offerManaged(service, engine),
    takenPorts: [Number(new URL(client.url).port)],
    ignoresUnsupported: options.ignoreUnsupported,
  });
  const { request } = await sourceOf(client, root, project, options);
  const name = nameOf(root, options, project.name);
  return { project, request: { ...request, name, environment, isolated: project.isIsolated } };
}
