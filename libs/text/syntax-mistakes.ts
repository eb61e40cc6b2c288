// Finds the mistakes that pasting and word processors leave in a file, which a parser's own message
// would not name. No message quotes the file, because the file may hold a secret.
import type { Scalar } from 'yaml';

export interface Mistake {
  line: number;
  /** The mistake, as the end of a sentence such as "The file has …". */
  what: string;
}

type MistakePattern = [pattern: RegExp, what: string];

interface Found {
  at: number;
  what: string;
}

const EXAMINED_LENGTH = 65_536;
const JSON_STRING = /"[^"\\\n]*(?:\\.[^"\\\n]*)*["\n]?/g;
/** Matches a value that is one whole quotation, in the quotation marks of any language. */
const IN_CURLY_QUOTES = /^[“”„‘’‚«»][^“”„«»]*[“”‘’«»"']$/;

const FENCE: MistakePattern = [/^ *```/m, 'a Markdown fence'];
const NO_BREAK_SPACE = 'a no-break space in place of a space';
const CURLY_QUOTES = 'curly quotes in place of straight ones';

const JSON_PATTERNS: MistakePattern[] = [
  FENCE,
  [/[“”„‘’]/, CURLY_QUOTES],
  [/(?<![\w:/])(\/[/*]|#)/, 'a comment'],
  [/'/, 'single quotes in place of double ones'],
  [/\u00a0/, NO_BREAK_SPACE],
  [/,\s*[\]}]/, 'a comma after the last item'],
  [/[{,]\s*[a-z_][\w-]*\s*:/i, 'a name without double quotes, which a shell may have removed'],
  [/\b(NaN|Infinity|True|False|None|undefined)\b/, 'a word that JSON lacks (such as NaN or True)'],
];

/** Each pattern is tried on a whole JSON string, from its opening quote. */
const JSON_STRING_PATTERNS: MistakePattern[] = [
  [/^[^\\]*(\\["\\/bfnrtu][^\\]*)*\\[^"\\/bfnrtu]/, 'a backslash that is not doubled'],
  [/\n$/, 'a line break within a string, where \\n belongs'],
];

const YAML_PATTERNS: MistakePattern[] = [
  FENCE,
  [/(^ *-?|:)\u00a0/m, NO_BREAK_SPACE],
  [/^ *\/\//m, 'a comment that begins with // and not with #'],
];

export const lineAt = (text: string, offset: number): number =>
  text.slice(0, offset).split('\n').length;

/** Picks the earliest mistake, because the text after a mistake may be misread. */
function firstOf(found: Found[], text: string): Mistake | undefined {
  const [first] = found.sort((a, b) => a.at - b.at);
  return first && { line: lineAt(text, first.at), what: first.what };
}

const search = (patterns: MistakePattern[], part: string, offset = 0): Found[] =>
  patterns.flatMap(([pattern, what]) => {
    const at = part.search(pattern);
    return at < 0 ? [] : [{ at: offset + at, what }];
  });

/** The likely reason why a text could not be parsed as JSON. */
export function findJsonMistake(whole: string): Mistake | undefined {
  const text = whole.slice(0, EXAMINED_LENGTH);
  const strings = [...text.matchAll(JSON_STRING)];
  const outside = text.replace(JSON_STRING, (string) => '"'.repeat(string.length));
  const within = strings.flatMap((it) => search(JSON_STRING_PATTERNS, it[0], it.index));
  return firstOf([...search(JSON_PATTERNS, outside), ...within], text);
}

/**
 * The likely reason for a YAML parser's error. Only the error's own lines are examined, because
 * other lines may belong to a script.
 */
export function findYamlMistake(text: string, [from, to]: [number, number]): Mistake | undefined {
  const start = text.slice(0, from).lastIndexOf('\n') + 1;
  const [rest = ''] = text.slice(to).split('\n', 1);
  const lines = (text.slice(start, to) + rest).slice(0, EXAMINED_LENGTH);
  return firstOf(search(YAML_PATTERNS, lines, start), text);
}

/**
 * Finds characters that YAML accepts as part of an unquoted key or value, although the writer did
 * not mean them to be.
 */
export function findScalarMistake({ type, source }: Scalar): string | undefined {
  if (type !== 'PLAIN' || source === undefined) return undefined;
  if (IN_CURLY_QUOTES.test(source)) return CURLY_QUOTES;
  return source.startsWith('\u00a0') ? NO_BREAK_SPACE : undefined;
}
