import * as yaml from 'yaml';
import { isMap, isNode, isScalar, isSeq, visit } from 'yaml';
import type { Document as Parsed } from 'yaml';
import { lineAt, parseYaml, findYamlMistake, normalizeYaml, YamlTooDeep } from '#text';
import type { Path } from '#text';
import { InvalidFile } from './faults.js';
import { assertValidYaml } from './yaml-faults.js';

const MAX_ALIASES = 100;

/** One document of a YAML or JSON file. */
export interface Document {
  value: unknown;
  /**
   * The location of a field, as in `stack.yaml:12`, or of its nearest parent that the document has.
   */
  locationOf(path?: Path): string;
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

const invalidAt = (location: string, why: string) =>
  new InvalidFile(
    `${location}: This is not valid YAML (${why}). A value with odd characters needs quotes.`,
  );

/**
 * A scalar that would not print as it was written, such as 8.0 or True, stays a string until a
 * schema converts it.
 */
function valueOf(parsed: Parsed, locationAt: (offset?: number) => string): unknown {
  assertValidYaml(parsed.contents, ({ range }, why) => {
    throw invalidAt(locationAt(range?.[0]), why);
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
    throw new InvalidFile(
      `${locationAt(parsed.contents?.range?.[0])}: ${(error as Error).message}`,
    );
  }
}

function parsedIn(text: string, locationAt: (offset: number) => string) {
  try {
    return parseYaml(yaml, text, { logLevel: 'silent' });
  } catch (error) {
    throw error instanceof YamlTooDeep ? invalidAt(locationAt(error.offset), error.message) : error;
  }
}

/** Empty documents are left out. */
export function readDocuments(file: string, contents: string): Document[] {
  const text = normalizeYaml(contents);
  const locationAt = (offset = 0) => `${file}:${lineAt(text, offset)}`;
  return parsedIn(text, locationAt).flatMap((parsed) => {
    const [error] = parsed.errors;
    const mistake = error && findYamlMistake(text, error.pos);
    if (mistake)
      throw new InvalidFile(`${file}:${mistake.line}: This is not valid YAML (${mistake.what}).`);
    // The parser's own messages quote the file, which may hold a secret.
    if (error)
      throw invalidAt(locationAt(error.pos[0]), error.code.toLowerCase().replaceAll('_', ' '));
    const { contents } = parsed;
    const locationOf = (path: Path = []) =>
      locationAt(offsetOf(contents, path) ?? contents?.range[0]);
    const value = valueOf(parsed, locationAt);
    return value === null ? [] : [{ value, locationOf }];
  });
}
