import { readStack } from '#dist/libs/resources/stacks/file/read-stack.js';
import { ApiError } from '#platform';
import {
  InvalidFile,
  locateFaults,
  readProject,
  readStackFile,
  throwIfAnyFault,
} from '#stack-files';
import { decodeUnicode } from '#text';

/** The entries that the server makes of a project. Its refusals name lines, as the command's do. */
function entriesOf({ documents, variables, contexts }, settings) {
  try {
    return readStack(JSON.parse(JSON.stringify(documents.map(({ value }) => value))), {
      variables: new Map(Object.entries(variables)),
      contexts: new Map(contexts.map(({ name }) => [name, '0'.repeat(64)])),
      ...settings,
    });
  } catch (error) {
    if (error instanceof ApiError) throwIfAnyFault(locateFaults(documents, error.details.fields));
    throw error;
  }
}

/** Reads its argument as `cloudyard apply -f stack.yaml` does. */
export async function readUnnamed(contents) {
  const text = decodeUnicode(Buffer.from(contents), (fault) => new InvalidFile(fault));
  return entriesOf(readStackFile('stack.yaml', text, () => undefined));
}

/**
 * Reads files as `cloudyard deploy --name shop` does. `of` gives the fields of one entry.
 * @param files has each file's contents by its path.
 */
export async function readFolder(
  files,
  { variables = {}, managed, existing, preview, ...options } = {},
) {
  const read = async (path) => (Object.hasOwn(files, path) ? Buffer.from(files[path]) : undefined);
  const list = async (path) =>
    Object.keys(files).flatMap((it) =>
      path === '.' ? it : it.startsWith(`${path}/`) ? it.slice(path.length + 1) : [],
    );
  const project = await readProject(
    { read, list },
    {
      variable: (name) => new Map(Object.entries(variables)).get(name),
      existingStack: async () => existing,
      wantsManaged: async () => managed,
      ...options,
    },
  );
  const { environment } = options;
  const name = environment ? `shop-${environment}` : 'shop';
  const isIsolated = project.isIsolated || Boolean(environment);
  const stack = { name, environment, domain: `${name}.localhost`, isIsolated };
  const entries = entriesOf(project, { stack, preview });
  return {
    entries,
    warnings: project.warnings,
    names: entries.map(({ kind, name }) => `${kind} ${name}`),
    of: (kind, name) => entries.find((it) => it.kind === kind && it.name === name)?.fields,
  };
}
