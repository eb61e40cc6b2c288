import * as yaml from 'yaml';
import { isMap, isPair, isScalar, visit } from 'yaml';
import type { Document, YAMLMap } from 'yaml';
import { invalidField, isRecord, messageOf, quote } from '#platform';
import {
  lineAt,
  parseYaml,
  findScalarMistake,
  findYamlMistake,
  normalizeYaml,
  YamlTooDeep,
} from '#text';

export const MAX_MANIFEST_LENGTH = 256 * 1024;
const MAX_ALIASES = 100;
const MAX_WARNINGS = 10;
const KIND = 'HorizontalPodAutoscaler';

type Json = Record<string, unknown>;

/** Receives a warning about a mistake in a part of the file that is not used. */
export type Warn = (warning: string) => void;

interface Fault {
  offset: number;
  message: string;
  isHarmless?: boolean;
}

const manifestError = (fault: string) => invalidField('manifest', fault);

/**
 * Finds the autoscaler in a file that may also hold other objects, or a `List` of them.
 * @param name chooses among several autoscalers: the one with that name, or with a target of that
 * name.
 */
export function autoscalerIn(
  given: unknown,
  name?: string,
  warn?: Warn,
  isUnwrapped = false,
): Json {
  const objects = (typeof given === 'string' ? documentsOf(given, warn) : [given].flat())
    .filter(isRecord)
    .flatMap((it) => (Array.isArray(it.items) ? it.items.filter(isRecord) : [it]));
  // The manifest may be wrapped as in the body of the `evaluate` route.
  if (objects[0]?.manifest && !objects[0].kind && !isUnwrapped) {
    return autoscalerIn(objects[0].manifest, name, warn, true);
  }
  const autoscalers = objects.filter(({ kind }) => kind === KIND);
  const [first, second] = autoscalers.length > 0 ? autoscalers : objects;
  if (first && !second) return first;
  if (autoscalers.length === 0) throw manifestError(`has no object of kind ${KIND}`);

  const [named, duplicate] = autoscalers.filter((it) => namesOf(it).includes(name?.toLowerCase()));
  if (name !== undefined && named && !duplicate) return named;
  const advice = name === undefined ? '' : `, or name just one of them ${quote(name)}`;
  throw manifestError(`has ${autoscalers.length} objects of kind ${KIND}. Send one${advice}`);
}

const namesOf = ({ metadata, spec }: Json) =>
  [metadata, isRecord(spec) && spec.scaleTargetRef].map((it) =>
    isRecord(it) && typeof it.name === 'string' ? it.name.toLowerCase() : undefined,
  );

function documentsOf(file: string, warn?: Warn): unknown[] {
  if (file.length > MAX_MANIFEST_LENGTH) {
    throw manifestError(
      `must be at most ${MAX_MANIFEST_LENGTH} characters long, not ${file.length}`,
    );
  }
  const text = normalizeYaml(file);
  if (/^apiVersion:.*kind:/.test(text)) {
    throw manifestError('has lost its line breaks. With curl, use --data-binary in place of -d');
  }
  const describe = ({ offset, message }: Fault) => `line ${lineAt(text, offset)}: ${message}`;
  let warnings = 0;
  try {
    return parseYaml(yaml, text, { intAsBigInt: true, logLevel: 'error' }).map((document) => {
      const [error] = document.errors;
      const mistake = error && findYamlMistake(text, error.pos);
      if (mistake) throw new SyntaxError(`line ${mistake.line}: ${mistake.what}`);
      for (const fault of faultsIn(document)) {
        if (!fault.isHarmless) throw new SyntaxError(describe(fault));
        if (++warnings > MAX_WARNINGS) continue;
        warn?.(`manifest, ${describe(fault)}. That part of the file is not used.`);
      }
      return document.toJS({ maxAliasCount: MAX_ALIASES }) as unknown;
    });
  } catch (error) {
    if (error instanceof YamlTooDeep) throw manifestError('is nested too deeply');
    throw manifestError(`is not valid YAML or JSON (${messageOf(error).slice(0, 200)})`);
  }
}

/**
 * Whether a position is inside an object of another kind, or among the autoscaler's labels.
 * @param path is the nodes that lead to the position.
 */
function isUnused(path: readonly unknown[]): boolean {
  const keys = path.filter(isPair).map(({ key }) => String(key));
  const isListed = keys[0] === 'items';
  const object = path.filter(isMap)[Number(isListed)];
  const [field, subfield] = keys.slice(Number(isListed));
  if (field === 'metadata' && subfield === 'labels') return true;
  const [kind, another] = object ? kindsOf(object) : [];
  return kind !== undefined && !another && kind !== KIND && !kind.endsWith('List');
}

const kinds = new WeakMap<YAMLMap, string[]>();

/** The result is cached, because one object may have thousands of keys and thousands of faults. */
function kindsOf(object: YAMLMap): string[] {
  const found =
    kinds.get(object) ??
    object.items.flatMap(({ key, value }) =>
      isScalar(key) && key.value === 'kind' && isScalar(value) ? [String(value.value)] : [],
    );
  kinds.set(object, found);
  return found;
}

/**
 * Lists a document's faults. It also converts each bigint to a number, or to a string if a number
 * would lose precision.
 */
function faultsIn(document: Document): Fault[] {
  const [error] = document.errors;
  if (error) return [{ offset: error.pos[0], message: error.message }];
  const faults: Fault[] = [];
  const note = ({ range }: { range?: number[] | null }, message: string, isHarmless = false) =>
    void faults.push({ offset: range?.[0] ?? 0, message, isHarmless });
  let aliases = 0;
  visit(document, {
    Scalar(_, scalar, path) {
      const mistake = findScalarMistake(scalar);
      if (mistake) note(scalar, mistake, isUnused(path));
      if (typeof scalar.value !== 'bigint') return;
      const number = Number(scalar.value);
      scalar.value = Number.isSafeInteger(number) ? number : `${scalar.value}`;
    },
    Alias(_, alias) {
      if (++aliases === MAX_ALIASES + 1) note(alias, `more than ${MAX_ALIASES} aliases`);
    },
    Map(_, map, path) {
      const seen = new Set<unknown>();
      for (const { key } of map.items) {
        if (!isScalar(key)) note(map, 'a key is not text; is this a template?');
        else if (!seen.has(key.value)) seen.add(key.value);
        else note(key, `${quote(String(key))} is given twice`, isUnused([...path, map]));
      }
    },
  });
  return faults.sort((one, other) => one.offset - other.offset);
}
