import { isRecord, quote } from '#platform';
import type { Attributes } from '#resources/queues';

/** For each attribute, the conditions of which one must hold. */
export type FilterPolicy = Record<string, (string | number | object)[]>;

const MAX_NAMES = 10;
const MAX_CONDITIONS = 50;
const MAX_POLICY_BYTES = 8192;

/** Undefined stands for an attribute that the message lacks. */
type Test = (value: unknown) => boolean;
/** Makes a test from an operand, or returns nothing if the operand is of the wrong kind. */
type Operator = (operand: unknown) => Test | undefined;

const COMPARISONS = new Map<unknown, (value: number, bound: number) => boolean>([
  ['=', (value, bound) => value === bound],
  ['<', (value, bound) => value < bound],
  ['<=', (value, bound) => value <= bound],
  ['>', (value, bound) => value > bound],
  ['>=', (value, bound) => value >= bound],
]);

const isLiteral = (value: unknown) => typeof value === 'string' || typeof value === 'number';

const onText =
  (holds: (value: string, operand: string) => boolean): Operator =>
  (operand) =>
    typeof operand === 'string'
      ? (value) => typeof value === 'string' && holds(value, operand)
      : undefined;

function comparison([sign, bound]: unknown[]): Test | undefined {
  const holds = COMPARISONS.get(sign);
  if (!holds || typeof bound !== 'number') return undefined;
  return (value) => typeof value === 'number' && holds(value, bound);
}

const numeric: Operator = (operand) => {
  if (!Array.isArray(operand) || (operand.length !== 2 && operand.length !== 4)) return undefined;
  const first = comparison(operand);
  const last = comparison(operand.slice(-2));
  return first && last && ((value) => first(value) && last(value));
};

const anythingBut: Operator = (operand) => {
  const literals: unknown[] = [operand].flat();
  let excluded: Test | undefined;
  if (literals.length > 0 && literals.every(isLiteral))
    excluded = (value) => isLiteral(value) && literals.includes(value);
  if (isRecord(operand) && ('prefix' in operand || 'suffix' in operand)) excluded = testOf(operand);
  return excluded && ((value) => value !== undefined && !excluded(value));
};

const exists: Operator = (operand) =>
  typeof operand === 'boolean' ? (value) => (value !== undefined) === operand : undefined;

const OPERATORS = new Map<string, Operator>([
  ['prefix', onText((value, start) => value.startsWith(start))],
  ['suffix', onText((value, end) => value.endsWith(end))],
  ['equals-ignore-case', onText((value, text) => value.toLowerCase() === text.toLowerCase())],
  ['anything-but', anythingBut],
  ['numeric', numeric],
  ['exists', exists],
]);

function testOf(condition: unknown): Test | undefined {
  if (isLiteral(condition)) return (value) => value === condition;
  const [only, ...others] = isRecord(condition) ? Object.entries(condition) : [];
  return only && others.length === 0 ? OPERATORS.get(only[0])?.(only[1]) : undefined;
}

/** Continues the sentence that the field's name begins. */
export function policyFault(policy: unknown): string | undefined {
  if (!isRecord(policy)) return 'must be an object such as {"kind": ["order"]}';
  const entries = Object.entries(policy);
  if (entries.length > MAX_NAMES) return `must name at most ${MAX_NAMES} attributes`;
  if (Buffer.byteLength(JSON.stringify(policy)) > MAX_POLICY_BYTES) {
    return `must be at most ${MAX_POLICY_BYTES} bytes as JSON`;
  }
  for (const [name, conditions] of entries) {
    if (!/^[\w.-]+$/.test(name)) return `has ${quote(name)}, which is not an attribute's name`;
    if (!Array.isArray(conditions) || conditions.length < 1 || conditions.length > MAX_CONDITIONS) {
      return `must give ${quote(name)} a list of 1 to ${MAX_CONDITIONS} conditions`;
    }
    const wrong = conditions.findIndex((condition) => !testOf(condition));
    if (wrong < 0) continue;
    return (
      `has a wrong condition ${wrong + 1} for ${quote(name)}. Give a string, a number, or one of ` +
      `${[...OPERATORS.keys()].join(', ')}, as in {"prefix": "eu-"} or {"numeric": [">", 0, "<=", 9]}`
    );
  }
  return undefined;
}

/**
 * The values that an attribute's conditions are tested on. As in SNS, a binary one counts as
 * absent.
 */
function valuesOf(attributes: Attributes, name: string): unknown[] {
  const attribute = Object.hasOwn(attributes, name) ? attributes[name] : undefined;
  if (!attribute || attribute.type.startsWith('Binary')) return [undefined];
  if (attribute.type.startsWith('Number')) return [Number(attribute.value)];
  return attribute.type === 'String.Array' ? itemsOf(attribute.value) : [attribute.value];
}

/** A text that is not a JSON list counts as a list with that one item. */
function itemsOf(text: string): unknown[] {
  try {
    const items: unknown = JSON.parse(text);
    if (!Array.isArray(items)) return [text];
    return items.length > 0 ? (items as unknown[]) : [undefined];
  } catch {
    return [text];
  }
}

export const matches = (policy: FilterPolicy, attributes: Attributes): boolean =>
  Object.entries(policy).every(([name, conditions]) => {
    const values = valuesOf(attributes, name);
    return conditions.map(testOf).some((test) => test && values.some(test));
  });
