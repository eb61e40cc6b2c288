import type { Document, DocumentOptions, ParseOptions, SchemaOptions } from 'yaml';
import type * as Yaml from 'yaml';

export const MAX_YAML_DEPTH = 64;
/**
 * Besides the open collections, the parser's stack holds the document and the value that it is
 * reading.
 */
const MAX_OPEN_TOKENS = MAX_YAML_DEPTH + 2;

export class YamlTooDeep extends Error {
  constructor(readonly offset: number) {
    super(`over ${MAX_YAML_DEPTH} levels`);
  }
}

/**
 * Normalizes line endings, and removes the byte-order mark that each of several concatenated files
 * may have.
 */
export const normalizeYaml = (text: string): string =>
  text.replace(/^\uFEFF/gm, '').replace(/\r\n?/g, '\n');

/**
 * Limits the depth, because the library composes by recursion, and V8 ends the process if a regex
 * is compiled on a full stack.
 */
function* shallowTokens({ Lexer, Parser }: typeof Yaml, text: string) {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    if (parser.stack.length > MAX_OPEN_TOKENS) throw new YamlTooDeep(parser.offset);
  }
  yield* parser.end();
}

/**
 * Parses YAML with bounded time and depth, whatever the input. The caller must check for duplicate
 * keys, because the library's own check takes quadratic time.
 * @param yaml is the library. It is passed in because most users of this folder never need to load
 * it.
 */
export function parseYaml(
  yaml: typeof Yaml,
  text: string,
  options: ParseOptions & DocumentOptions & SchemaOptions,
): Document.Parsed[] {
  const composer = new yaml.Composer({ ...options, merge: true, uniqueKeys: false });
  // The library makes an `Error` for each unexpected character, and their stack traces would take
  // seconds.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    return [...composer.compose(shallowTokens(yaml, text))];
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}
