// Finds every fault in a stack that can be found without looking at what exists.
import { checkBuildOptions } from '#resources/builds';
import type { CreateBuildDto } from '#resources/builds';
import type { CreateDomainDto } from '#resources/domains';
import { interpolateAll } from '#stack-files';
import { Faults, keyOf, placeOf } from './entry.js';
import type { Entry, Fields } from './entry.js';
import { isolated, pickHostPorts } from './isolation.js';
import { AUTOSCALER, inOrderOfKinds } from './kinds.js';
import { asPreview } from './preview.js';
import type { PreviewSettings } from './preview.js';
import {
  asInvalidValue,
  autoscalerIn,
  inEnvironment,
  kindIn,
  resourceIn,
} from './read-document.js';
import { creationRequestOf } from './requests.js';
import { expandShorthands } from './shorthands.js';
import type { BuildSettings } from './shorthands.js';

/** Stands in for what only exists once the stack is applied. */
const NOT_KNOWN_YET = { Secret: { value: 'unknown' }, ScalingGroup: { image: 'unknown' } };

export interface StackSettings extends BuildSettings {
  variables: Map<string, string>;
  /** Without this, the resources belong to no stack, and text is taken as it is written. */
  stack?: { name: string; environment?: string; domain: string; isIsolated: boolean };
  preview?: PreviewSettings;
}

function readDocuments(given: unknown[], settings: StackSettings, faults: Faults): Entry[] {
  const { stack, preview, commit = '' } = settings;
  const builtIn = stack && {
    STACK: stack.name,
    ENVIRONMENT: stack.environment ?? '',
    DOMAIN: stack.domain,
    COMMIT: commit,
  };
  const variables = new Map([...settings.variables, ...Object.entries(builtIn ?? {})]);
  const interpolate = interpolateAll({ valueOf: (name) => variables.get(name), dialect: 'stack' });

  const documents = given.flatMap((document, at) =>
    faults.collecting({ at }, () => {
      const chosen = inEnvironment(document, preview ? 'preview' : stack?.environment);
      const fields = stack ? interpolate(chosen) : chosen;
      return { at, kind: kindIn(fields), fields: fields as Fields } as const;
    }),
  );
  const autoscalers = documents
    .filter(({ kind }) => kind === AUTOSCALER)
    .flatMap(({ at, fields }) => faults.collecting({ at }, () => autoscalerIn(fields, at)));
  const resources = documents
    .filter(({ kind }) => kind !== AUTOSCALER)
    .flatMap(({ at, kind, fields }) =>
      faults.collecting({ at }, () => resourceIn(fields, kind, at, { autoscalers, variables })),
    );
  return [...resources, ...autoscalers];
}

/** Returns the entry, since a domain is named only now. */
function validated(entry: Entry): Entry {
  const { kind } = entry;
  const fields = { ...(kind in NOT_KNOWN_YET && NOT_KNOWN_YET[kind as 'Secret']), ...entry.fields };
  const request = asInvalidValue(() => creationRequestOf({ ...entry, fields }));
  if (kind === 'Build') asInvalidValue(() => checkBuildOptions(request as CreateBuildDto));
  if (kind !== 'Domain') return entry;
  const { host, path_prefix: prefix = '' } = request as CreateDomainDto;
  return { ...entry, name: host + prefix, fields: { ...fields, host, path_prefix: prefix } };
}

/** Sorts entries so that each comes after those that it refers to. */
function sortByReferences(entries: Entry[], faults: Faults): Entry[] {
  const byKey = new Map(entries.map((it) => [keyOf(it), it]));
  const ordered = new Set<Entry>();
  const visiting = new Set<Entry>();
  const visit = (entry?: Entry): void => {
    if (!entry || ordered.has(entry)) return;
    if (visiting.has(entry)) return faults.add(entry, [], `"${entry.name}" depends on itself`);
    visiting.add(entry);
    for (const reference of entry.references) visit(byKey.get(keyOf(reference)));
    ordered.add(entry);
  };
  for (const entry of inOrderOfKinds(entries)) visit(entry);
  return [...ordered];
}

/** Throws a 400 that names each fault's place. */
export function readStack(documents: unknown[], settings: StackSettings): Entry[] {
  const { stack, preview } = settings;
  const faults = new Faults();
  let entries = readDocuments(documents, settings, faults);
  faults.throwIfAny();
  for (const group of entries.filter(({ kind }) => kind === 'ScalingGroup')) {
    faults.collecting(group, () => expandShorthands(group, entries, settings));
  }
  if (stack && preview) entries = asPreview(entries, stack.domain, preview);
  if (stack?.environment) pickHostPorts(entries);
  if (stack?.isIsolated) entries = isolated(entries, stack.name);
  entries = entries.flatMap((entry) => faults.collecting(entry, () => validated(entry)));

  for (const entry of entries) {
    const first = entries.find((it) => keyOf(it) === keyOf(entry));
    if (first && first !== entry) {
      faults.add(entry, [], `This ${entry.kind} is at ${placeOf({ at: first.at })} already`);
    }
  }
  const sorted = sortByReferences(entries, faults);
  faults.throwIfAny();
  return sorted;
}
