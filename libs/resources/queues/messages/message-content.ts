import { quote } from '#platform';
import { MAX_ATTRIBUTES } from '../limits.js';

export interface Attribute {
  /** `String`, `Number` or `Binary`, optionally followed by a dot and the sender's own label. */
  type: string;
  /** In base64 for a `Binary`. */
  value: string;
}

export type Attributes = Record<string, Attribute>;

export interface Content {
  body: string;
  attributes: Attributes;
}

/** The characters that XML cannot carry. SQS refuses them too. */
const FORBIDDEN = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u;
const ATTRIBUTE_NAME = /^(?!aws\.|amazon\.)(?=.{1,256}$)[\w-]+(\.[\w-]+)*$/i;
const ATTRIBUTE_TYPE = /^(?=.{1,256}$)(String|Number|Binary)(\.[ -~]+)?$/;
const NUMBER = /^[+-]?(\d{1,38}(\.\d{0,38})?|\.\d{1,38})(e[+-]?\d{1,3})?$/i;
const BASE64 = /^[A-Za-z\d+/]+={0,2}$/;

export const isBinary = ({ type }: Attribute): boolean => type.startsWith('Binary');

/** The result continues a sentence that begins with the field's name, and never quotes the text. */
export function characterFault(text: string): string | undefined {
  if (text === '') return 'must not be empty';
  const forbidden = FORBIDDEN.exec(text);
  if (!forbidden) return undefined;
  const code = forbidden[0].charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
  return `must not contain U+${code}, which is at position ${forbidden.index}. Send binary data as base64`;
}

export function attributesFault(attributes: Attributes): string | undefined {
  const entries = Object.entries(attributes);
  if (entries.length > MAX_ATTRIBUTES) {
    return `must be at most ${MAX_ATTRIBUTES}, not ${entries.length}`;
  }
  for (const [name, attribute] of entries) {
    const fault = attributeFault(name, attribute);
    if (fault) return `has ${quote(name)}, whose ${fault}`;
  }
  return undefined;
}

function attributeFault(name: string, attribute: Attribute): string | undefined {
  const { type, value } = attribute;
  if (!ATTRIBUTE_NAME.test(name)) {
    return 'name must be up to 256 letters, digits, _ and -, with single dots between, and not begin with AWS. or Amazon.';
  }
  if (!ATTRIBUTE_TYPE.test(type))
    return `type must be String, Number or Binary, not ${quote(type)}`;
  if (type.startsWith('Number') && !NUMBER.test(value)) return 'value must be a decimal number';
  if (isBinary(attribute) && !(BASE64.test(value) && value.length % 4 === 0)) {
    return 'value must be in base64, and not empty';
  }
  const fault = characterFault(value);
  return fault && `value ${fault}`;
}

/** As SQS counts it: the body, and each attribute's name, type and value. */
export function messageSizeOf({ body, attributes }: Content): number {
  return Object.entries(attributes).reduce(
    (bytes, [name, attribute]) =>
      bytes +
      name.length +
      attribute.type.length +
      Buffer.byteLength(attribute.value, isBinary(attribute) ? 'base64' : 'utf8'),
    Buffer.byteLength(body),
  );
}
