// Reads a `.env` file by the rules of Compose.
import { InvalidValue, lineAt, normalizeYaml } from '#text';
import { InvalidFile } from './faults.js';
import { interpolate } from './interpolation.js';
import { readText } from './project.js';
import type { Folder } from './project.js';

type Lookup = (name: string) => string | undefined;

const MAX_VARIABLES = 1000;

const SKIPPED = /(?:\s+|#.*)*/y;
const NAME = /(?:export[ \t]+)?([\w.[\]-]+)[ \t]*(?:([=:])[ \t]*|(?=\n|$))/y;
const LINE_END = /[ \t]*(?:#.*)?(?=\n|$)/y;
const ESCAPES: Record<string, string> = {
  n: '\n',
  r: '\r',
  t: '\t',
  '\\': '\\',
  '"': '"',
  $: '$$',
};

class Scanner {
  at = 0;

  constructor(readonly text: string) {}

  take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  /** The text up to the closing quote, which may be on a later line. */
  takeQuoted(quote: string): string {
    const start = ++this.at;
    while (this.text[this.at] !== quote) {
      if (this.at >= this.text.length) throw new InvalidValue([], 'has a quote that never closes');
      this.at += this.text[this.at] === '\\' ? 2 : 1;
    }
    const inner = this.text.slice(start, this.at++);
    if (!this.take(LINE_END)) throw new InvalidValue([], 'has text after its closing quote');
    return inner;
  }
}

function valueAt(scanner: Scanner, expand: (text: string) => string): string {
  const first = scanner.text[scanner.at];
  if (first === "'") return scanner.takeQuoted(first).replaceAll("\\'", "'");
  if (first === '"') {
    const inner = scanner.takeQuoted(first);
    return expand(inner.replace(/\\(.)/g, (whole, letter: string) => ESCAPES[letter] ?? whole));
  }
  const hasSpaceBefore = /[ \t]/.test(scanner.text[scanner.at - 1] ?? '');
  const line = (hasSpaceBefore ? ' ' : '') + (scanner.take(/.*/y)?.[0] ?? '');
  const value = line.replace(/[ \t]#.*/, '').trim();
  if (/^[“”‘’].*[“”‘’]$/.test(value)) {
    throw new InvalidValue([], 'is in curly quotes, which would be part of it. Use straight ones');
  }
  return expand(value);
}

/**
 * No error quotes a value, since it may be a secret.
 * @param outer gives the variables that are set outside the file. They come before the file's own.
 * @param values has those of earlier files, and gets this file's.
 */
function readEnvFile(
  file: string,
  contents: string,
  outer: Lookup,
  values: Map<string, string>,
): void {
  const scanner = new Scanner(normalizeYaml(contents));
  const valueOf = (name: string) => outer(name) ?? values.get(name);
  const expand = (text: string) => interpolate(text, { valueOf, dialect: 'compose' }, []);

  for (scanner.take(SKIPPED); scanner.at < scanner.text.length; scanner.take(SKIPPED)) {
    const start = scanner.at;
    const refusal = (why: string) =>
      new InvalidFile(`${file}:${lineAt(scanner.text, start)}: ${why}.`);
    const [, name, separator] = scanner.take(NAME) ?? [];
    if (!name) throw refusal('This line is not of the form NAME=value');
    if (values.size >= MAX_VARIABLES) throw refusal(`The limit is ${MAX_VARIABLES} variables`);
    try {
      const value = separator ? valueAt(scanner, expand) : outer(name);
      if (value !== undefined) values.set(name, value);
    } catch (error) {
      if (!(error instanceof InvalidValue)) throw error;
      const isOfVariable = /variable|\$\{/.test(error.message);
      // What follows a dollar sign may be the rest of a password.
      const why = isOfVariable
        ? 'has a $ that names no variable that is set. Put the value in single quotes to keep the $'
        : error.message;
      throw refusal(`${name} ${why}`);
    }
  }
}

/**
 * Adds a file's variables to `values`, and then those of `<file>.<environment>`. Resolves to which
 * of the two files are there.
 */
export async function readEnvFiles(
  folder: Folder,
  file: string,
  { environment, outer }: { environment?: string; outer: Lookup },
  values: Map<string, string>,
): Promise<string[]> {
  const found: string[] = [];
  for (const path of environment ? [file, `${file}.${environment}`] : [file]) {
    const text = await readText(folder, path);
    if (text === undefined) continue;
    readEnvFile(path, text, outer, values);
    found.push(path);
  }
  return found;
}

/** The warning for an environment that has only the values that are meant for production. */
export const sharedValuesWarning = (
  file: string,
  found: string[],
  environment?: string,
): string | undefined =>
  environment && found.join() === file
    ? `There is no ${file}.${environment}, so ${environment} gets all the values of ${file}`
    : undefined;
