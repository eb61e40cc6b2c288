import type { Settings } from '../config/settings.js';

export type S3Access = Pick<Settings, Extract<keyof Settings, `CLOUDYARD_S3_${string}`>>;

/** From `start` up to, but not including, `end`. */
export interface ByteRange {
  start: number;
  end: number;
}

export interface PartWriter {
  /** The caller must not change the bytes afterwards. */
  write(bytes: Buffer): Promise<void>;
  /** Resolves once all the written bytes would survive a power cut. */
  finish(): Promise<void>;
  abandon(): Promise<void>;
}

/** Where the blob store keeps its parts. A key is `folder/name`, and is never a user's text. */
export interface Bucket {
  create(key: string): Promise<PartWriter>;
  /** Resolves to undefined if there is no such key. */
  get(key: string, range?: ByteRange): Promise<AsyncIterable<Buffer> | undefined>;
  keysIn(folder: string): AsyncIterable<string>;
  /** Deleting a key that does not exist is not an error. */
  delete(key: string): Promise<void>;
}
