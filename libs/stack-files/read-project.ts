// Turns a folder with a stack file, a Compose file or a Dockerfile into the documents of a stack.
import { isRecord } from '#text';
import type { Path } from '#text';
import { readCompose } from './compose/read-compose.js';
import { InvalidFile } from './faults.js';
import { mapStrings, variableNamesIn } from './interpolation.js';
import { besideFile, readText } from './project.js';
import type { Folder, Project, ProjectOptions } from './project.js';
import { readDocuments } from './yaml-documents.js';
import type { Document } from './yaml-documents.js';
import { readEnvFiles, sharedValuesWarning } from './env-file.js';

export const PROJECT_FILES = [
  'cloudyard.yaml',
  'cloudyard.yml',
  'compose.yaml',
  'compose.yml',
  'docker-compose.yaml',
  'docker-compose.yml',
];

type Lookup = ProjectOptions['variable'];

/** The variables from outside, then those of `.env.<environment>`, then those of `.env`. */
async function variablesOf(folder: Folder, file: string, options: ProjectOptions) {
  const { environment } = options;
  const outer: Lookup = (name) => options.variable(name);
  const values = new Map<string, string>();
  const path = besideFile(file, '.env');
  const found = await readEnvFiles(folder, path, { environment, outer }, values);
  const shared = sharedValuesWarning(path, found, environment);
  const variable: Lookup = (name) => outer(name) ?? values.get(name);
  return { variable, warnings: shared ? [`${shared}.`] : [] };
}

async function overrideWarningsOf(folder: Folder, file: string): Promise<string[]> {
  const override = file.replace(/\.ya?ml$/, '.override$&');
  const isThere = override !== file && (await folder.read(override));
  return isThere ? [`${override} is not read.`] : [];
}

const isComposeFile = ([first, second]: Document[]) =>
  !second && isRecord(first?.value) && 'services' in first.value && !('kind' in first.value);

function contextsIn(file: string, documents: Document[]): Project['contexts'] {
  return documents.flatMap(({ value }) => {
    if (!isRecord(value) || !isRecord(value.build)) return [];
    const { context = '.', dockerfile: given } = value.build;
    if (typeof context !== 'string') return [];
    const dockerfile = typeof given === 'string' ? given : undefined;
    // Each Dockerfile may have an ignore file of its own.
    const name = dockerfile ? `${context}:${dockerfile}` : context;
    return [{ name, path: besideFile(file, context), dockerfile }];
  });
}

/** The variables that a stack file reads, in its text or through a secret's `value_from`. */
function variablesUsedBy(documents: Document[], valueOf: Lookup): Record<string, string> {
  const names = new Set<string>();
  for (const { value } of documents) {
    mapStrings(value, (text, path) => {
      const isSource = path.slice(-2).join('.') === 'value_from.env';
      for (const name of isSource ? [text.trim()] : variableNamesIn(text)) names.add(name);
      return text;
    });
  }
  return Object.fromEntries(
    [...names].flatMap((name) => {
      const value = valueOf(name);
      return value === undefined ? [] : [[name, value]];
    }),
  );
}

function projectOf(file: string, documents: Document[], valueOf: Lookup): Project {
  if (documents.length === 0) throw new InvalidFile(`${file} has no resources.`);
  const variables = variablesUsedBy(documents, valueOf);
  const contexts = contextsIn(file, documents);
  return { documents, variables, contexts, isIsolated: false, warnings: [] };
}

/** A stack file by itself, without the `.env` files beside it. */
export function readStackFile(file: string, text: string, valueOf: Lookup): Project {
  const documents = readDocuments(file, text);
  if (!isComposeFile(documents)) return projectOf(file, documents, valueOf);
  throw new InvalidFile(`${file} is a Compose file, which needs a stack's name. Use deploy.`);
}

/** A folder that has no file of `PROJECT_FILES` is one web service. */
function singleService({ port }: ProjectOptions): Project {
  const value = {
    kind: 'ScalingGroup',
    name: '${STACK}',
    build: { context: '.' },
    target_port: port,
    min_ready_seconds: 1,
    domains: ['${DOMAIN}'],
  };
  const locationOf = ([field]: Path = []) => (field === 'domains' ? '--domain' : 'Dockerfile');
  return projectOf('Dockerfile', [{ value, locationOf }], () => undefined);
}

/** Throws an `InvalidFile`. It reads nothing but `folder` and `options`. */
export async function readProject(folder: Folder, options: ProjectOptions): Promise<Project> {
  for (const file of options.file ? [options.file] : PROJECT_FILES) {
    const text = await readText(folder, file);
    if (text === undefined) continue;
    const documents = readDocuments(file, text);
    const { variable, warnings } = await variablesOf(folder, file, options);
    const [first] = documents;
    if (!first || !isComposeFile(documents))
      return { ...projectOf(file, documents, variable), warnings };
    const compose = await readCompose(folder, file, first, { ...options, variable });
    const project = projectOf(file, compose.documents, variable);
    warnings.push(...(await overrideWarningsOf(folder, file)), ...compose.warnings);
    return { ...project, name: compose.name, warnings, isIsolated: true };
  }
  if (options.file) throw new InvalidFile(`There is no file ${options.file}.`);
  if ((await folder.list('.', 1)).length === 0) throw new InvalidFile('The folder has no files.');
  return singleService(options);
}
