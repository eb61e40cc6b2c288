// Variables in text, in the syntax of Compose: ${NAME}, ${NAME:-default}, ${NAME:?error} and so on.
import { InvalidValue, isRecord, shortened } from '#text';
import type { Path } from '#text';

const MAX_DEPTH = 8;
const MAX_LENGTH = 128 * 1024;
/** A short file could otherwise repeat a long variable until memory runs out. */
const MAX_TOTAL_LENGTH = 8 * 1024 * 1024;

export interface Variables {
  valueOf(name: string): string | undefined;
  /** What an unset variable without a default stands for. Without this, it is an error. */
  whenUnset?(name: string, path: Path): string;
  /**
   * Compose also reads `$NAME`, and `$$` as a dollar sign. A stack file leaves those to the shell
   * scripts in it, and reads `$${` as `${`.
   */
  dialect: 'stack' | 'compose';
}

const TOKENS = { stack: /\$\$\{|\$\{/g, compose: /\$\$|\$\{|\$[A-Za-z_]\w*/g };
const EXPRESSION = /^([A-Za-z_]\w*)(?:(:?)([-?+])(.*))?$/s;

/** The index of the brace that closes the expression whose contents begin at `start`. */
function closingBraceOf(text: string, start: number): number | undefined {
  let depth = 1;
  for (let at = start; at < text.length; at++) {
    if (text[at] === '{') depth++;
    else if (text[at] === '}' && --depth === 0) return at;
  }
  return undefined;
}

function evaluate(expression: string, variables: Variables, path: Path, depth: number): string {
  const [, name, colon, operator, argument = ''] = EXPRESSION.exec(expression) ?? [];
  if (!name) {
    const fault = 'has a ${…} that is not a variable, such as ${NAME} or ${NAME:-default}';
    throw new InvalidValue(path, `${fault}. Write $\${ for a plain \${`);
  }
  const value = variables.valueOf(name);
  const isSet = colon ? Boolean(value) : value !== undefined;
  const other = () => interpolate(argument, variables, path, depth + 1);
  if (operator === '+') return isSet ? other() : '';
  if (isSet && value !== undefined) return value;
  if (operator === '-') return other();
  if (!operator && variables.whenUnset) return variables.whenUnset(name, path);
  const why = operator ? shortened(other()) : '';
  throw new InvalidValue(
    path,
    `needs the variable ${shortened(name)}, which is not set${why && `: ${why}`}`,
  );
}

/** Throws an `InvalidValue` at `path`. No error quotes a variable's value. */
export function interpolate(text: string, variables: Variables, path: Path, depth = 0): string {
  if (depth > MAX_DEPTH) throw new InvalidValue(path, `nests variables over ${MAX_DEPTH} deep`);
  const tokens = new RegExp(TOKENS[variables.dialect]);
  let result = '';
  let from = 0;
  for (let token = tokens.exec(text); token; token = tokens.exec(text)) {
    const [found] = token;
    result += text.slice(from, token.index);
    if (found.startsWith('$$')) result += found.slice(1);
    else if (found !== '${') result += evaluate(found.slice(1), variables, path, depth);
    else {
      const end = closingBraceOf(text, tokens.lastIndex);
      if (end === undefined) throw new InvalidValue(path, 'has a ${ that is never closed');
      result += evaluate(text.slice(tokens.lastIndex, end), variables, path, depth);
      tokens.lastIndex = end + 1;
    }
    if (result.length > MAX_LENGTH) {
      throw new InvalidValue(path, `is over ${MAX_LENGTH} characters with its variables`);
    }
    from = tokens.lastIndex;
  }
  return result + text.slice(from);
}

/** Changes every string at any depth. Keys stay as they are. */
export function mapStrings(
  value: unknown,
  change: (text: string, path: Path) => string,
  path: Path = [],
): unknown {
  if (typeof value === 'string') return change(value, path);
  if (Array.isArray(value)) return value.map((it, at) => mapStrings(it, change, [...path, at]));
  if (!isRecord(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, it]) => [key, mapStrings(it, change, [...path, key])]),
  );
}

/** Gives a function that interpolates every string of a value. Its calls share one limit on size. */
export function interpolateAll(variables: Variables): (value: unknown, path?: Path) => unknown {
  let length = 0;
  const change = (text: string, path: Path) => {
    const result = interpolate(text, variables, path);
    length += result.length;
    if (length <= MAX_TOTAL_LENGTH) return result;
    throw new InvalidValue(path, `makes the file over ${MAX_TOTAL_LENGTH} characters long`);
  };
  return (value, path) => mapStrings(value, change, path);
}

/** Keeps a stack's interpolation from changing the text. */
export const escapeVariables = (text: string): string => text.replaceAll('${', () => '$${');

/** The variables that a stack file's text may ask for. */
export const variableNamesIn = (text: string): string[] =>
  text.match(/(?<=(?<!\$)\$\{)[A-Za-z_]\w*/g) ?? [];
