import type { Readable } from 'node:stream';
import {
  DeleteObjectCommand,
  GetObjectCommand,
  NoSuchKey,
  paginateListObjectsV2,
  PutObjectCommand,
  S3Client,
} from '@aws-sdk/client-s3';
import { currentContext } from '../context/context.js';
import { MINUTE_MS, SECOND_MS } from '../units/time.js';
import type { Bucket, ByteRange, PartWriter, S3Access } from './bucket.js';
import { SharedConnections } from './shared-connections.js';

const READ_CONNECTIONS = 64;
/** These are kept for writes, lists and deletes, so that no reader can block them. */
const OTHER_CONNECTIONS = 64;

/** Uses only put, get, list and delete, which every S3-compatible store supports. */
export class S3Bucket implements Bucket {
  private readonly client: S3Client;
  private readonly name: string;
  private readonly prefix: string;
  private readonly reads = new SharedConnections(READ_CONNECTIONS);

  /** @param url `s3://bucket`, or `s3://bucket/prefix`. */
  constructor(url: string, settings: S3Access) {
    const [name = '', ...folders] = url.slice('s3://'.length).split('/').filter(Boolean);
    this.name = name;
    this.prefix = folders.map((folder) => `${folder}/`).join('');
    const endpoint = settings.CLOUDYARD_S3_ENDPOINT;
    const {
      CLOUDYARD_S3_ACCESS_KEY_ID: accessKeyId,
      CLOUDYARD_S3_SECRET_ACCESS_KEY: secretAccessKey,
    } = settings;
    if (!accessKeyId || !secretAccessKey) {
      throw new Error('An S3 blob store needs an access key id and a secret access key.');
    }
    const agent = { maxSockets: READ_CONNECTIONS + OTHER_CONNECTIONS };
    this.client = new S3Client({
      endpoint,
      forcePathStyle: endpoint !== undefined,
      region: settings.CLOUDYARD_S3_REGION,
      credentials: { accessKeyId, secretAccessKey },
      // Many stores refuse the SDK's newer checksums, and each blob has a checksum of its own
      // anyway.
      requestChecksumCalculation: 'WHEN_REQUIRED',
      responseChecksumValidation: 'WHEN_REQUIRED',
      requestHandler: {
        connectionTimeout: 5 * SECOND_MS,
        socketTimeout: MINUTE_MS,
        httpAgent: agent,
        httpsAgent: agent,
      },
    });
  }

  /** S3 needs a part's length in advance, so the part is buffered in memory. */
  create(key: string): Promise<PartWriter> {
    const chunks: Buffer[] = [];
    return Promise.resolve({
      write: (bytes) => Promise.resolve(void chunks.push(bytes)),
      finish: async () => {
        const Body = Buffer.concat(chunks.splice(0));
        await this.client.send(new PutObjectCommand({ ...this.at(key), Body }), abortable());
      },
      abandon: () => Promise.resolve(),
    });
  }

  get(key: string, range?: ByteRange): Promise<AsyncIterable<Buffer> | undefined> {
    return this.reads.read((skippedBytes) => {
      const start = (range?.start ?? 0) + skippedBytes;
      const isWhole = !range && start === 0;
      return this.open(key, isWhole ? undefined : `bytes=${start}-${range ? range.end - 1 : ''}`);
    });
  }

  async *keysIn(folder: string): AsyncGenerator<string> {
    const listing = { Bucket: this.name, Prefix: `${this.prefix}${folder}/` };
    for await (const page of paginateListObjectsV2({ client: this.client }, listing, abortable())) {
      for (const { Key = '' } of page.Contents ?? []) yield Key.slice(this.prefix.length);
    }
  }

  async delete(key: string): Promise<void> {
    await this.client.send(new DeleteObjectCommand(this.at(key)), abortable());
  }

  private async open(key: string, Range?: string) {
    try {
      const command = new GetObjectCommand({ ...this.at(key), Range });
      const { Body, ContentLength = Infinity } = await this.client.send(command, abortable());
      return { stream: Body as Readable, sizeBytes: ContentLength };
    } catch (error) {
      if (error instanceof NoSuchKey) return undefined;
      throw error;
    }
  }

  private at(key: string) {
    return { Bucket: this.name, Key: this.prefix + key };
  }
}

const abortable = () => ({ abortSignal: currentContext().signal });
