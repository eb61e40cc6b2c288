import * as yaml from 'yaml';
import { isMap, isPair, isScalar, visit } from 'yaml';
import type { Document, YAMLMap } from 'yaml';
import { invalidField, isRecord, messageOf, quote } from '#platform';
import { lineAt, parseYaml, slipInPlainScalar, slipInYaml, tidyYaml, TooDeep } from '#text';

export const MAX_MANIFEST_LENGTH = 256 * 1024;
const MAX_ALIASES = 100;
const MAX_WARNINGS = 10;
const KIND = 'HorizontalPodAutoscaler';

type Json = Record<string, unknown>;

/** Hears of a slip in a part of the file that is not used. */
export type Warn = (warning: string) => void;

interface Fault {
  offset: number;
  words: string;
  isHarmless?: boolean;
}

const refusal = (fault: string) => invalidField('manifest', fault);

/**
 * The autoscaler in a file that may hold other objects too, or a `List` of them.
 * @param name chooses among several: the one of that name, or for a target of that name.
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
  // As `evaluate` takes it.
  if (objects[0]?.manifest && !objects[0].kind && !isUnwrapped) {
    return autoscalerIn(objects[0].manifest, name, warn, true);
  }
  const autoscalers = objects.filter(({ kind }) => kind === KIND);
  const [first, second] = autoscalers.length > 0 ? autoscalers : objects;
  if (first && !second) return first;
  if (autoscalers.length === 0) throw refusal(`has no object of kind ${KIND}`);

  const [named, namesake] = autoscalers.filter((it) => namesOf(it).includes(name?.toLowerCase()));
  if (name !== undefined && named && !namesake) return named;
  const advice = name === undefined ? '' : `, or name just one of them ${quote(name)}`;
  throw refusal(`has ${autoscalers.length} objects of kind ${KIND}. Send one${advice}`);
}

const namesOf = ({ metadata, spec }: Json) =>
  [metadata, isRecord(spec) && spec.scaleTargetRef].map((it) =>
    isRecord(it) && typeof it.name === 'string' ? it.name.toLowerCase() : undefined,
  );

function documentsOf(file: string, warn?: Warn): unknown[] {
  if (file.length > MAX_MANIFEST_LENGTH) {
    throw refusal(`must be at most ${MAX_MANIFEST_LENGTH} characters long, not ${file.length}`);
  }
  const text = tidyYaml(file);
  if (/^apiVersion:.*kind:/.test(text)) {
    throw refusal('has lost its line breaks. With curl, use --data-binary in place of -d');
  }
  const describe = ({ offset, words }: Fault) => `line ${lineAt(text, offset)}: ${words}`;
  let warnings = 0;
  try {
    return parseYaml(yaml, text, { intAsBigInt: true, logLevel: 'error' }).map((document) => {
      const [error] = document.errors;
      const slip = error && slipInYaml(text, error.pos);
      if (slip) throw new SyntaxError(`line ${slip.line}: ${slip.what}`);
      for (const fault of faultsIn(document)) {
        if (!fault.isHarmless) throw new SyntaxError(describe(fault));
        if (++warnings > MAX_WARNINGS) continue;
        warn?.(`manifest, ${describe(fault)}. That part of the file is not used.`);
      }
      return document.toJS({ maxAliasCount: MAX_ALIASES }) as unknown;
    });
  } catch (error) {
    if (error instanceof TooDeep) throw refusal('is nested too deeply');
    throw refusal(`is not valid YAML or JSON (${messageOf(error).slice(0, 200)})`);
  }
}

/**
 * Whether a place is in an object of another kind, or among the autoscaler's labels.
 * @param path the nodes that lead to it.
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

/** Remembered, since one object may have thousands of keys and of faults. */
function kindsOf(object: YAMLMap): string[] {
  const found =
    kinds.get(object) ??
    object.items.flatMap(({ key, value }) =>
      isScalar(key) && key.value === 'kind' && isScalar(value) ? [String(value.value)] : [],
    );
  kinds.set(object, found);
  return found;
}

/** It also makes whole numbers numbers, but for those that only text can hold exactly. */
function faultsIn(document: Document): Fault[] {
  const [error] = document.errors;
  if (error) return [{ offset: error.pos[0], words: error.message }];
  const faults: Fault[] = [];
  const note = ({ range }: { range?: number[] | null }, words: string, isHarmless = false) =>
    void faults.push({ offset: range?.[0] ?? 0, words, isHarmless });
  let aliases = 0;
  visit(document, {
    Scalar(_, scalar, path) {
      const slip = scalar.type === 'PLAIN' && slipInPlainScalar(scalar.source ?? '');
      if (slip) note(scalar, slip, isUnused(path));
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
