// Reads an archive of `mongodump`: a magic number, and then blocks of BSON documents. The first block
// has a header and each collection's definition. Each later one has a collection's name, and documents of it.
import { createHash } from 'node:crypto';
import { ByteReader } from '../byte-reader.js';
import { countIn, pluralize } from '../digests.js';
import type { DigestDescription, Digests } from '../digests.js';

const MAGIC_BYTES = 4;
const LENGTH_BYTES = 4;
const END_OF_BLOCK = -1;

interface Definition {
  options?: object;
  indexes?: { name: string }[];
}

const checksumOf = (bytes: Buffer | string) =>
  createHash('sha256').update(bytes).digest().readBigUInt64BE();

const sortedEntries = (fields: object) =>
  Object.entries(fields).sort(([one], [other]) => (one < other ? -1 : 1));

/** Without the collection's UUID, and whatever the order of its options and indexes. */
function definitionDigestOf({ options = {}, indexes = [] }: Definition): string {
  const parts = [options, ...indexes].map((part) => JSON.stringify(sortedEntries(part)));
  return `${indexes.length}:${checksumOf(parts.sort().join()).toString(16)}`;
}

/** The server would delete from a restored copy while that is being compared. */
const hasExpiry = ({ options = {}, indexes = [] }: Definition) =>
  [options, ...indexes].some((part) => 'expireAfterSeconds' in part);

/** Passes an archive through. Once it has ended, `digests` describes it. */
export async function* digesting(
  chunks: AsyncIterable<Buffer>,
  digests: Digests,
): AsyncGenerator<Buffer> {
  const { BSON } = await import('mongodb');
  const reader = new ByteReader(chunks);
  const totals = new Map<string, { count: number; sum: bigint }>();
  let isInFirstBlock = true;
  let collection: string | undefined;

  yield await reader.take(MAGIC_BYTES);
  while (await reader.has(1)) {
    const head = await reader.take(LENGTH_BYTES);
    if (head.readInt32LE() === END_OF_BLOCK) {
      [isInFirstBlock, collection] = [false, undefined];
      yield head;
      continue;
    }
    const document = Buffer.concat([head, await reader.take(head.readInt32LE() - LENGTH_BYTES)]);
    if (collection === undefined) {
      const fields = BSON.deserialize(document) as { collection?: string; metadata?: string };
      const name = fields.collection?.replace(/^system\.buckets\./, '') ?? '';
      if (!isInFirstBlock) collection = name;
      else if (fields.metadata) {
        const definition = JSON.parse(fields.metadata) as Definition;
        digests[`definition of ${name}`] = definitionDigestOf(definition);
        if (!hasExpiry(definition)) totals.set(name, { count: 0, sum: 0n });
      }
    } else {
      const total = totals.get(collection);
      if (total) {
        total.count++;
        total.sum = BigInt.asUintN(64, total.sum + checksumOf(document));
      }
    }
    yield document;
  }
  for (const [name, { count, sum }] of totals) {
    digests[`documents of ${name}`] = `${count}:${sum.toString(16)}`;
  }
}

export function describeCollections(digests: Digests): DigestDescription {
  const parts = (kind: string) => Object.entries(digests).filter(([name]) => name.startsWith(kind));
  const collections = parts('definition of ').length;
  const compared = parts('documents of ');
  const documents = compared.reduce((sum, [, digest]) => sum + countIn(digest), 0);
  const expiring = collections - compared.length;
  return {
    holds: `${pluralize(collections, 'collection')} with ${pluralize(documents, 'document')}`,
    compared: 'The checksums of the documents, options and indexes',
    caveat:
      expiring > 0
        ? `The documents of ${pluralize(expiring, 'collection')} with an expiry were neither counted nor compared.`
        : 'The order of documents was not compared.',
  };
}
