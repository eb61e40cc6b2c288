import { hash } from 'node:crypto';
import type { FastifyRequest } from 'fastify';
import {
  assertStorable,
  BYTES_PER_MB,
  currentActor,
  KeyedSemaphore,
  quote,
  streamOf,
} from '#platform';
import type { SignatureChain } from '#resources/identity';
import type { IncomingBody } from '../body-receiver.js';
import { ALGORITHMS, checksumOf } from '../checksums.js';
import { checkedKey, pathAfter } from '../object-keys.js';
import { StorageError } from '../storage-error.js';
import { unchunked } from './aws-chunked.js';
import { readXml } from './xml.js';
import type { XmlElement } from './xml.js';

const MAX_XML_BYTES = 4 * BYTES_PER_MB;
const UNSIGNED = 'UNSIGNED-PAYLOAD';
const CHUNKED = /^STREAMING-(UNSIGNED-PAYLOAD-TRAILER|(AWS4-HMAC-SHA256-PAYLOAD)(-TRAILER)?)$/;
/** What an SDK puts in a presigned URL, for the body that it has not seen. */
const CRC32_OF_NOTHING = 'AAAAAA==';

/** Each XML body is held in memory whole. */
const xmlBodySlots = new KeyedSemaphore(4, 'XML bodies');

export class S3Request {
  /** `bucket` and `key` are empty if the path has none. */
  readonly bucket: string;
  readonly key: string;
  /** The query parameters that select and configure the action. */
  readonly query = new Map<string, string>();
  /** Includes the `x-amz-…` parameters that a presigned URL has in its query. */
  readonly headers: Partial<Record<string, string>> = {};
  /** Set once the request has been authenticated. */
  chain?: SignatureChain;

  constructor(readonly http: FastifyRequest) {
    const { url, raw } = http;
    const key = pathAfter(url, 2);
    this.bucket = pathAfter(url, 1).split('/', 1).join();
    this.key = key && checkedKey(key);
    for (const [name, value] of new URLSearchParams(/\?(.*)/s.exec(url)?.[1])) {
      assertStorable([name, value], 'The query');
      if (!/^x-amz-/i.test(name)) this.query.set(name, value);
      else if (value !== CRC32_OF_NOTHING) this.headers[name.toLowerCase()] = value;
    }
    this.query.delete('x-id');
    for (const [name, value] of Object.entries(raw.headers)) this.headers[name] = value?.toString();
  }

  get isSigned(): boolean {
    return 'authorization' in this.headers || 'x-amz-signature' in this.headers;
  }

  /** What the request's signature covers in place of the body. */
  get payloadHash(): string {
    const fallback = 'authorization' in this.headers ? hash('sha256', '') : UNSIGNED;
    return this.headers['x-amz-content-sha256'] ?? fallback;
  }

  integerParam(name: string, fallback: number, max: number): number {
    const text = this.query.get(name) ?? `${fallback}`;
    if (/^\d{1,10}$/.test(text)) return Math.min(Number(text), max);
    throw new StorageError(
      'InvalidArgument',
      `${name} must be a whole number, not ${quote(text)}.`,
    );
  }

  /** The `x-amz-checksum-…` that the request has as a header, or announces as a trailer. */
  checksum(trailers = new Map<string, string>()): IncomingBody['checksum'] {
    const nameOf = (algorithm: string) => `x-amz-checksum-${algorithm}`;
    const announced = this.headers['x-amz-trailer']?.trim().toLowerCase();
    const algorithm = ALGORITHMS.find(
      (candidate) => nameOf(candidate) === announced || nameOf(candidate) in this.headers,
    );
    if (algorithm) {
      const name = nameOf(algorithm);
      return { algorithm, claimed: () => this.headers[name] ?? trailers.get(name) ?? 'missing' };
    }
    if (announced)
      throw new StorageError('NotImplemented', `The trailer ${quote(announced)} is not known.`);
    return undefined;
  }

  incoming(): IncomingBody {
    const { headers, payloadHash } = this;
    const [isChunked, , isChained] = CHUNKED.exec(payloadHash) ?? [];
    const sha256 = /^[\da-f]{64}$/i.test(payloadHash) ? payloadHash.toLowerCase() : undefined;
    if (!isChunked && !sha256 && payloadHash !== UNSIGNED) {
      throw new StorageError(
        'InvalidArgument',
        `x-amz-content-sha256 cannot be ${quote(payloadHash)}.`,
      );
    }
    const trailers = new Map<string, string>();
    const length = headers[isChunked ? 'x-amz-decoded-content-length' : 'content-length'];
    const bytes = streamOf(this.http);
    return {
      bytes: isChunked ? unchunked(bytes, trailers, isChained ? this.chain : undefined) : bytes,
      sizeBytes: length === undefined ? undefined : Number(length),
      sha256,
      md5: md5In(headers['content-md5']),
      checksum: this.checksum(trailers),
    };
  }

  /**
   * @param hasBodyChecksum false if a checksum in the headers is of an object, and not of this
   * body.
   */
  xml(root: string, hasBodyChecksum = true): Promise<XmlElement> {
    return xmlBodySlots.run(currentActor().tenantId, () =>
      this.readDocument(root, hasBodyChecksum),
    );
  }

  private async readDocument(root: string, hasBodyChecksum: boolean): Promise<XmlElement> {
    const { bytes, sha256, md5, checksum } = this.incoming();
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of bytes) {
      if ((size += chunk.length) <= MAX_XML_BYTES) chunks.push(chunk);
      else throw new StorageError('EntityTooLarge', `An XML body may have ${MAX_XML_BYTES} bytes.`);
    }
    const body = Buffer.concat(chunks);
    const sum = hasBodyChecksum && checksum && (await checksumOf(checksum.algorithm, chunks));
    const isWrong =
      (sha256 && sha256 !== hash('sha256', body)) ||
      (md5 && md5 !== hash('md5', body)) ||
      (sum && sum.toString('base64') !== checksum.claimed());
    if (isWrong) throw new StorageError('BadDigest', 'The body does not match its checksum.');
    return readXml(body, root);
  }
}

function md5In(header: string | undefined): string | undefined {
  if (header === undefined) return undefined;
  if (/^[\w+/]{22}==$/.test(header)) return Buffer.from(header, 'base64').toString('hex');
  throw new StorageError('InvalidDigest', 'Content-MD5 must be 16 bytes, in base64.');
}
