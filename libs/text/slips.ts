// What pasting and word processors do to a file, which a parser's own message would not name.
// No message quotes the file, since it may hold a secret.

export interface Slip {
  line: number;
  /** As in "it has a …". */
  what: string;
}

type Sign = [pattern: RegExp, what: string];

interface Found {
  at: number;
  what: string;
}

const EXAMINED_LENGTH = 65_536;
const JSON_STRING = /"[^"\\\n]*(?:\\.[^"\\\n]*)*["\n]?/g;
/** One quotation and nothing else, in the marks of any language. */
const IN_CURLY_QUOTES = /^[“”„‘’‚«»][^“”„«»]*[“”‘’«»"']$/;

const FENCE: Sign = [/^ *```/m, 'a Markdown fence'];
const NO_BREAK_SPACE = 'a no-break space in place of a space';
const CURLY_QUOTES = 'curly quotes in place of straight ones';

const JSON_SIGNS: Sign[] = [
  FENCE,
  [/[“”„‘’]/, CURLY_QUOTES],
  [/(?<![\w:/])(\/[/*]|#)/, 'a comment'],
  [/'/, 'single quotes in place of double ones'],
  [/\u00a0/, NO_BREAK_SPACE],
  [/,\s*[\]}]/, 'a comma after the last item'],
  [/[{,]\s*[a-z_][\w-]*\s*:/i, 'a name without double quotes, which a shell may have removed'],
  [/\b(NaN|Infinity|True|False|None|undefined)\b/, 'a word that JSON lacks (such as NaN or True)'],
];

/** Each is tried on a whole string, from its opening quote. */
const JSON_STRING_SIGNS: Sign[] = [
  [/^[^\\]*(\\["\\/bfnrtu][^\\]*)*\\[^"\\/bfnrtu]/, 'a backslash that is not doubled'],
  [/\n$/, 'a line break within a string, where \\n belongs'],
];

const YAML_SIGNS: Sign[] = [
  FENCE,
  [/(^ *-?|:)\u00a0/m, NO_BREAK_SPACE],
  [/^ *\/\//m, 'a comment that begins with // and not with #'],
];

export const lineAt = (text: string, offset: number): number =>
  text.slice(0, offset).split('\n').length;

/** The one that comes first, since what follows a slip may be misread. */
function firstOf(found: Found[], text: string): Slip | undefined {
  const [first] = found.sort((a, b) => a.at - b.at);
  return first && { line: lineAt(text, first.at), what: first.what };
}

const search = (signs: Sign[], part: string, offset = 0): Found[] =>
  signs.flatMap(([pattern, what]) => {
    const at = part.search(pattern);
    return at < 0 ? [] : [{ at: offset + at, what }];
  });

/** The likely reason why a text could not be parsed as JSON. */
export function slipInJson(whole: string): Slip | undefined {
  const text = whole.slice(0, EXAMINED_LENGTH);
  const strings = [...text.matchAll(JSON_STRING)];
  const outside = text.replace(JSON_STRING, (string) => '"'.repeat(string.length));
  const within = strings.flatMap((it) => search(JSON_STRING_SIGNS, it[0], it.index));
  return firstOf([...search(JSON_SIGNS, outside), ...within], text);
}

/** The likely reason for a YAML parser's error. Only its own lines are examined, since others may be a script's. */
export function slipInYaml(text: string, [from, to]: [number, number]): Slip | undefined {
  const start = text.slice(0, from).lastIndexOf('\n') + 1;
  const [rest = ''] = text.slice(to).split('\n', 1);
  const lines = (text.slice(start, to) + rest).slice(0, EXAMINED_LENGTH);
  return firstOf(search(YAML_SIGNS, lines, start), text);
}

/** What YAML takes as part of a key or a value without quotes, though its writer did not mean it so. */
export function slipInPlainScalar(source: string): string | undefined {
  if (IN_CURLY_QUOTES.test(source)) return CURLY_QUOTES;
  return source.startsWith('\u00a0') ? NO_BREAK_SPACE : undefined;
}
