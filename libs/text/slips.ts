// What pasting and word processors do to a file, which a parser's own message would not name.
// No message quotes the file, since it may hold a secret.

export interface Slip {
  line: number;
  /** As in "it has a …". */
  what: string;
}

type Sign = [pattern: RegExp, what: string];

const EXAMINED_LENGTH = 65_536;
const JSON_STRING = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?/g;

const FENCE: Sign = [/^ *```/m, 'a Markdown fence'];
const NO_BREAK_SPACE = 'a no-break space in place of a space';
const CURLY_QUOTES = 'curly quotes in place of straight ones';

const JSON_SIGNS: Sign[] = [
  FENCE,
  [/[“”„‘’]/, CURLY_QUOTES],
  [/\/[/*]|#/, 'a comment'],
  [/'/, 'single quotes in place of double ones'],
  [/\u00a0/, NO_BREAK_SPACE],
  [/,\s*[\]}]/, 'a comma after the last item'],
  [/[{,]\s*[a-z_][\w-]*\s*:/i, 'a name without double quotes, which a shell may have removed'],
  [/\b(NaN|Infinity|True|False|None|undefined)\b/, 'a word that JSON lacks (such as NaN or True)'],
];

const YAML_SIGNS: Sign[] = [
  FENCE,
  [/(^ *-?|:)\u00a0/m, NO_BREAK_SPACE],
  [/^ *\/\//m, 'a comment that begins with // and not with #'],
];

export const lineAt = (text: string, offset: number): number =>
  text.slice(0, offset).split('\n').length;

function firstOf(signs: Sign[], text: string): Slip | undefined {
  for (const [pattern, what] of signs) {
    const at = text.search(pattern);
    if (at >= 0) return { line: lineAt(text, at), what };
  }
  return undefined;
}

/** The likely reason why a text could not be parsed as JSON. */
export const slipInJson = (text: string): Slip | undefined =>
  firstOf(JSON_SIGNS, text.slice(0, EXAMINED_LENGTH).replace(JSON_STRING, '""'));

/** The likely reason why a text could not be parsed as YAML. */
export const slipInYaml = (text: string): Slip | undefined =>
  firstOf(YAML_SIGNS, text.slice(0, EXAMINED_LENGTH));

/** What YAML takes as part of a key or a value without quotes, though its writer did not mean it so. */
export function slipInPlainScalar(source: string, isKey: boolean): string | undefined {
  if (/^[“„‘].*[”“’]$/s.test(source)) return CURLY_QUOTES;
  return isKey && source.startsWith('\u00a0') ? NO_BREAK_SPACE : undefined;
}
