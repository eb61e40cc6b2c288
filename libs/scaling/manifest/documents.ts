import * as yaml from 'yaml';
import { isScalar, visit } from 'yaml';
import type { Document } from 'yaml';
import { invalidField, isRecord, messageOf, quote } from '#platform';
import { lineAt, parseYaml, slipInPlainScalar, slipInYaml, tidyYaml, TooDeep } from '#text';

export const MAX_MANIFEST_LENGTH = 256 * 1024;
const MAX_ALIASES = 100;
const KIND = 'HorizontalPodAutoscaler';

type Json = Record<string, unknown>;

const refusal = (fault: string) => invalidField('manifest', fault);

/**
 * The autoscaler in a file that may hold other objects too, or a `List` of them.
 * @param name chooses among several: the one of that name, or for a target of that name.
 */
export function autoscalerIn(given: unknown, name?: string, isUnwrapped = false): Json {
  const objects = (typeof given === 'string' ? documentsOf(given) : [given].flat())
    .filter(isRecord)
    .flatMap((it) => (Array.isArray(it.items) ? it.items.filter(isRecord) : [it]));
  // As `evaluate` takes it.
  if (objects[0]?.manifest && !objects[0].kind && !isUnwrapped) {
    return autoscalerIn(objects[0].manifest, name, true);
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

function documentsOf(file: string): unknown[] {
  if (file.length > MAX_MANIFEST_LENGTH) {
    throw refusal(`must be at most ${MAX_MANIFEST_LENGTH} characters long, not ${file.length}`);
  }
  const text = tidyYaml(file);
  if (/^apiVersion:.*kind:/.test(text)) {
    throw refusal('has lost its line breaks. With curl, use --data-binary in place of -d');
  }
  try {
    return parseYaml(yaml, text, { intAsBigInt: true, logLevel: 'error' }).map((document) => {
      const [error] = document.errors;
      const slip = error && slipInYaml(text, error.pos);
      if (slip) throw new SyntaxError(`line ${slip.line}: ${slip.what}`);
      const fault = faultIn(document);
      if (fault) throw new SyntaxError(`line ${lineAt(text, fault.offset)}: ${fault.words}`);
      return document.toJS({ maxAliasCount: MAX_ALIASES }) as unknown;
    });
  } catch (error) {
    if (error instanceof TooDeep) throw refusal('is nested too deeply');
    throw refusal(`is not valid YAML or JSON (${messageOf(error).slice(0, 200)})`);
  }
}

/** It also makes whole numbers numbers, but for those that only text can hold exactly. */
function faultIn(document: Document): { offset: number; words: string } | undefined {
  const [error] = document.errors;
  let fault = error && { offset: error.pos[0], words: error.message };
  let aliases = 0;
  if (fault) return fault;
  visit(document, {
    Scalar(_, scalar) {
      const { type, source = '', range } = scalar;
      const slip = type === 'PLAIN' && slipInPlainScalar(source);
      if (slip) fault ??= { offset: range?.[0] ?? 0, words: slip };
      if (typeof scalar.value !== 'bigint') return;
      const number = Number(scalar.value);
      scalar.value = Number.isSafeInteger(number) ? number : `${scalar.value}`;
    },
    Alias(_, { range }) {
      if (++aliases <= MAX_ALIASES) return;
      fault ??= { offset: range?.[0] ?? 0, words: `more than ${MAX_ALIASES} aliases` };
    },
    Map(_, { items, range }) {
      const seen = new Set<unknown>();
      for (const { key } of items) {
        if (!isScalar(key)) {
          fault ??= { offset: range?.[0] ?? 0, words: 'a key is not text; is this a template?' };
        } else if (seen.has(key.value)) {
          fault ??= { offset: key.range?.[0] ?? 0, words: `${quote(String(key))} is given twice` };
        } else seen.add(key.value);
      }
    },
  });
  return fault;
}
