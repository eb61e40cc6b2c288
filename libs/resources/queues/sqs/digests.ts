import { hash } from 'node:crypto';
import { isBinary } from '../messages/message-content.js';
import type { Attributes } from '../messages/message-content.js';

const TRANSPORT = { text: Buffer.of(1), binary: Buffer.of(2) };

export const md5 = (data: string | Buffer): string => hash('md5', data);

function withLength(bytes: Buffer): Buffer {
  const length = Buffer.alloc(4);
  length.writeUInt32BE(bytes.length);
  return Buffer.concat([length, bytes]);
}

/** The digest that SQS's developer guide describes, or undefined if there are no attributes. */
export function md5OfAttributes(attributes: Attributes): string | undefined {
  const parts = Object.entries(attributes)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .flatMap(([name, attribute]) => [
      withLength(Buffer.from(name)),
      withLength(Buffer.from(attribute.type)),
      isBinary(attribute) ? TRANSPORT.binary : TRANSPORT.text,
      withLength(Buffer.from(attribute.value, isBinary(attribute) ? 'base64' : 'utf8')),
    ]);
  return parts.length > 0 ? md5(Buffer.concat(parts)) : undefined;
}
