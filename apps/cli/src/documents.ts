import * as yaml from 'yaml';
import { isMap, isNode, isScalar, isSeq, visit } from 'yaml';
import type { Document as Parsed } from 'yaml';
import { lineAt, parseYaml, slipInYaml, tidyYaml, TooDeep } from '#text';
import { Failure } from './failure.js';
import { readText } from './files.js';
import type { Path } from './remote/values.js';
import { assertSound } from './yaml-faults.js';

const MAX_ALIASES = 100;

/** One document of a YAML or JSON file. */
export interface Document {
  value: unknown;
  /** As `stack.yaml:12`, of that field or of the nearest that the document has. */
  placeOf(path?: Path): string;
}

function offsetOf(node: unknown, [step, ...rest]: Path): number | undefined {
  if (step === undefined) return undefined;
  if (isSeq(node)) {
    const item = node.items[Number(step)];
    return offsetOf(item, rest) ?? (isNode(item) ? item.range?.[0] : undefined);
  }
  const pair =
    isMap(node) && node.items.find(({ key }) => isScalar(key) && String(key.value) === `${step}`);
  return pair
    ? (offsetOf(pair.value, rest) ?? (isNode(pair.key) ? pair.key.range?.[0] : undefined))
    : undefined;
}

const invalidAt = (place: string, why: string) =>
  new Failure(
    `${place}: This is not valid YAML (${why}). A value with odd characters needs quotes.`,
  );

/** What would not print as it was written, such as 8.0 or True, stays text until a schema says otherwise. */
function valueOf(parsed: Parsed, placeAt: (offset?: number) => string): unknown {
  assertSound(parsed.contents, ({ range }, why) => {
    throw invalidAt(placeAt(range?.[0]), why);
  });
  visit(parsed, {
    Scalar(_, node) {
      const isTyped = typeof node.value === 'number' || typeof node.value === 'boolean';
      if (isTyped && String(node.value) !== node.source) node.value = node.source;
    },
  });
  try {
    return parsed.toJS({ maxAliasCount: MAX_ALIASES });
  } catch (error) {
    throw new Failure(`${placeAt(parsed.contents?.range?.[0])}: ${(error as Error).message}`);
  }
}

function parsedIn(text: string, placeAt: (offset: number) => string) {
  try {
    return parseYaml(yaml, text, { logLevel: 'silent' });
  } catch (error) {
    throw error instanceof TooDeep ? invalidAt(placeAt(error.offset), error.message) : error;
  }
}

/** Empty documents are left out. */
export async function readDocuments(file: string): Promise<Document[]> {
  const text = tidyYaml(await readText(file));
  const placeAt = (offset = 0) => `${file}:${lineAt(text, offset)}`;
  return parsedIn(text, placeAt).flatMap((parsed) => {
    const [error] = parsed.errors;
    const slip = error && slipInYaml(text, error.pos);
    if (slip) throw new Failure(`${file}:${slip.line}: This is not valid YAML (${slip.what}).`);
    // The parser's own messages quote the file, which may hold a secret.
    if (error)
      throw invalidAt(placeAt(error.pos[0]), error.code.toLowerCase().replaceAll('_', ' '));
    const { contents } = parsed;
    const placeOf = (path: Path = []) => placeAt(offsetOf(contents, path) ?? contents?.range[0]);
    const value = valueOf(parsed, placeAt);
    return value === null ? [] : [{ value, placeOf }];
  });
}
