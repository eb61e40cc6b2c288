// Compose's short forms for commands, durations and sizes.
import type { Node } from './node.js';

const WORD_PART = /\s+|'([^']*)'|"((?:[^"\\]|\\.)*)"|\\(.)|([^\s'"\\]+)|(.)/gs;
const UNIT_SECONDS: Record<string, number> = { us: 1e-6, ms: 1e-3, s: 1, m: 60, h: 3600 };

/** A string is split into words as a shell would, but no shell runs it. */
export function commandOf(node: Node): string[] | undefined {
  if (!node.isSet) return undefined;
  if (node.isList) return node.items().map((it) => it.text());
  const words: string[] = [];
  let word: string | undefined;
  for (const [, single, double, escaped, plain, stray] of `${node.text()} `.matchAll(WORD_PART)) {
    if (stray) node.refuse('has a quote that never closes');
    const part = single ?? double?.replace(/\\(["\\$`])/g, '$1') ?? escaped ?? plain;
    if (part !== undefined) word = (word ?? '') + part;
    else if (word !== undefined) {
      words.push(word);
      word = undefined;
    }
  }
  return words;
}

/** Rounded up to whole seconds. */
export function secondsOf(node: Node): number | undefined {
  const text = node.optionalText()?.trim();
  if (text === undefined) return undefined;
  if (!/^(\d{1,9}(\.\d{1,9})?(us|ms|s|m|h)){1,5}$/.test(text)) {
    node.refuse('must be a duration such as 30s or 1m30s');
  }
  const parts = [...text.matchAll(/([\d.]+)([a-z]+)/g)];
  const seconds = parts.map(([, count, unit = '']) => Number(count) * (UNIT_SECONDS[unit] ?? 0));
  return Math.ceil(seconds.reduce((sum, it) => sum + it, 0));
}

export function bytesOf(node: Node): number | undefined {
  const text = node.optionalText()?.trim().toLowerCase();
  if (text === undefined) return undefined;
  const [, count, unit = ''] = /^(\d{1,15}(?:\.\d{1,9})?) ?([kmg]?)b?$/.exec(text) ?? [];
  if (!count) node.refuse('must be a size such as 512m or 2g');
  return Math.round(Number(count) * 1024 ** (unit ? 'kmg'.indexOf(unit) + 1 : 0));
}

export const isTrue = (node: Node): boolean => /^(true|yes)$/i.test(node.optionalText() ?? '');
