import type { Document, DocumentOptions, ParseOptions, SchemaOptions } from 'yaml';
import type * as Yaml from 'yaml';

export const MAX_YAML_DEPTH = 64;
/** Beside its collections, the parser holds the document and the value that it is reading. */
const MAX_OPEN_TOKENS = MAX_YAML_DEPTH + 2;

export class TooDeep extends Error {
  constructor(readonly offset: number) {
    super(`over ${MAX_YAML_DEPTH} levels`);
  }
}

/** With plain line ends, and without the byte-order mark that each of several joined files has. */
export const tidyYaml = (text: string): string =>
  text.replace(/^\uFEFF/gm, '').replace(/\r\n?/g, '\n');

/** The library composes by recursion, and V8 ends the process if a regex is compiled on a full stack. */
function* shallowTokens({ Lexer, Parser }: typeof Yaml, text: string) {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    if (parser.stack.length > MAX_OPEN_TOKENS) throw new TooDeep(parser.offset);
  }
  yield* parser.end();
}

/**
 * Parses in a time and a depth that no text can stretch. Repeated keys are the caller's to find,
 * since the library's search for them is quadratic.
 * @param yaml is the library, which most users of this folder have no need to load.
 */
export function parseYaml(
  yaml: typeof Yaml,
  text: string,
  options: ParseOptions & DocumentOptions & SchemaOptions,
): Document.Parsed[] {
  const composer = new yaml.Composer({ ...options, merge: true, uniqueKeys: false });
  // It makes an `Error` for each stray character, and their traces would take seconds.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    return [...composer.compose(shallowTokens(yaml, text))];
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}
