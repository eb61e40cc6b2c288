import { setImmediate as breathe } from 'node:timers/promises';

const MASK = '***';
/** A shorter line of a secret, such as a brace of a JSON key, would mask innocent output. */
const MIN_LINE_LENGTH = 8;
const MAX_VARIANTS = 512;
const MAX_CORRUPTIBLE_LENGTH = 1024;
const PIECE_LENGTH = 32_768;
/** A piece never ends inside a surrogate pair. */
const PIECES = new RegExp(`[^]{1,${PIECE_LENGTH}}`, 'gu');

type Span = [start: number, end: number];

/**
 * Replaces secrets in text that comes in pieces. The end of a piece that may be the start of a
 * secret is returned as `tail`, which the caller puts in front of the next piece.
 */
export class Masker {
  private readonly forms: string[];

  constructor(secrets: string[]) {
    const whole = secrets.map((secret) => secret.trim()).filter(Boolean);
    const variants = new Set([
      ...whole.map(quotedFormOf),
      ...whole.flatMap(linesOf),
      ...whole.flatMap(corruptedFormsOf),
    ]);
    this.forms = [...new Set([...whole, ...[...variants].slice(0, MAX_VARIANTS)])];
  }

  mask(text: string): { safe: string; tail: string } {
    const matches = this.matchesIn(text);
    const open =
      text.length - Math.max(0, ...this.forms.map((form) => partialMatchLength(text, form)));
    // A match that the cut would split is held back whole. Of an endless chain of overlapping
    // matches, only the last are.
    const startOf = (some: Span[]) =>
      some.find(([from, to]) => from < open && open < to)?.[0] ?? open;
    const spans = joined(matches);
    const cut = open - startOf(spans) > PIECE_LENGTH ? startOf(matches) : startOf(spans);
    const before = spans.filter(([start]) => start < cut);
    return { safe: replace(text.slice(0, cut), before), tail: text.slice(cut) };
  }

  /**
   * As `mask`, for a long text, which is masked a piece at a time so that other work can run in
   * between.
   */
  async maskLong(text: string, tailBefore = ''): Promise<{ pieces: string[]; tail: string }> {
    const pieces: string[] = [];
    let tail = tailBefore;
    for (const [piece] of text.matchAll(PIECES)) {
      const masked = this.mask(tail + piece);
      pieces.push(masked.safe);
      tail = masked.tail;
      await breathe();
    }
    return { pieces, tail };
  }

  async maskWhole(text: string, isCutOff = false): Promise<string> {
    const { pieces, tail } = await this.maskLong(text);
    return pieces.join('') + this.flush(tail, isCutOff);
  }

  /** Masks the last tail. If the output was cut off there, the tail may be most of a secret. */
  flush(tail: string, isCutOff: boolean): string {
    return isCutOff && tail ? MASK : replace(tail, joined(this.matchesIn(tail)));
  }

  /** The matches of all forms, ordered by their start. */
  private matchesIn(text: string): Span[] {
    const found: Span[] = [];
    for (const form of this.forms) {
      for (let at = text.indexOf(form); at >= 0; at = text.indexOf(form, at + form.length)) {
        found.push([at, at + form.length]);
      }
    }
    return found.sort(([one], [other]) => one - other);
  }
}

function joined(matches: Span[]): Span[] {
  const spans: Span[] = [];
  for (const [start, end] of matches) {
    const last = spans.at(-1);
    if (last && start < last[1]) last[1] = Math.max(last[1], end);
    else spans.push([start, end]);
  }
  return spans;
}

const quotedFormOf = (secret: string) => JSON.stringify(secret).slice(1, -1);

/** A shell that splits a secret into words, or a program that indents it, keeps its lines. */
const linesOf = (secret: string) =>
  secret
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter((line) => line.length >= MIN_LINE_LENGTH);

/**
 * Docker splits a long line every 16 KiB, and replaces each byte of a character that it splits with
 * U+FFFD.
 */
const corruptedFormsOf = (secret: string) =>
  secret.length > MAX_CORRUPTIBLE_LENGTH
    ? []
    : [...secret.matchAll(/\P{ASCII}/gu)].map(
        ({ 0: character, index }) =>
          secret.slice(0, index) +
          '\uFFFD'.repeat(Buffer.byteLength(character)) +
          secret.slice(index + character.length),
      );

function replace(text: string, spans: Span[]): string {
  const kept = spans.map(([start], at) => text.slice(spans[at - 1]?.[1] ?? 0, start));
  return [...kept, text.slice(spans.at(-1)?.[1] ?? 0)].join(MASK);
}

/** The length of the longest end of `text` that begins `form` but is not all of it. Knuth-Morris-Pratt. */
function partialMatchLength(text: string, form: string): number {
  const fallback = new Int32Array(form.length);
  const advance = (matched: number, character: string) => {
    let length = matched;
    while (length > 0 && form[length] !== character) length = fallback[length - 1] ?? 0;
    return form[length] === character ? length + 1 : 0;
  };
  for (let at = 1; at < form.length; at++) {
    fallback[at] = advance(fallback[at - 1] ?? 0, form.charAt(at));
  }
  let matched = 0;
  for (let at = Math.max(0, text.length - form.length + 1); at < text.length; at++) {
    matched = advance(matched, text.charAt(at));
  }
  return matched;
}
