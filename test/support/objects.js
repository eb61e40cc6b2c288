import { hash } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { S3 } from '@aws-sdk/client-s3';
import S3rver from 's3rver';

let names = 0;

export const sha256 = (bytes) => hash('sha256', bytes);

/** A bucket, with the calls on it that tests make most. Those on bytes resolve to a `Response`. */
export async function newBucket(user, fields) {
  const bucket = await user.post('/storage/buckets', { name: `bucket-${++names}`, ...fields });
  const path = `/storage/${bucket.name}`;
  const pathOf = (key) => `${path}/${encodeURIComponent(key).replaceAll('%2F', '/')}`;
  const send = (method, url, body, headers) =>
    fetch(user.url + url, {
      method,
      body,
      duplex: 'half',
      headers: { ...user.headers, ...headers },
    });
  return {
    ...bucket,
    path,
    pathOf,
    send,
    put: (key, body, headers) => send('PUT', pathOf(key), body, headers),
    get: (key, headers) => send('GET', pathOf(key), undefined, headers),
    text: async (key, query = '') => (await send('GET', pathOf(key) + query)).text(),
    read: () => user.get(`/storage/buckets/${bucket.name}`),
  };
}

/** The files of objects in a cloud's blob store. */
export const objectFiles = ({ data }) =>
  readdirSync(join(data.path, 'blobs/objects'), { recursive: true }).filter((it) =>
    /\.\d+$/.test(it),
  );

export const s3With = (url, { access_key_id, secret_access_key }, options) =>
  new S3({
    endpoint: `${url}/s3`,
    forcePathStyle: true,
    region: 'us-east-1',
    maxAttempts: 1,
    credentials: { accessKeyId: access_key_id, secretAccessKey: secret_access_key },
    ...options,
  });

/** An S3 server of its own, with the settings that make it the blob store. */
export async function startS3(directory) {
  const options = { address: '127.0.0.1', port: 0, silent: true };
  const s3 = new S3rver({ ...options, directory, configureBuckets: [{ name: 'backups' }] });
  const env = {
    CLOUDYARD_BLOB_STORE: 's3://backups/cloud/',
    CLOUDYARD_S3_ENDPOINT: `http://127.0.0.1:${(await s3.run()).port}`,
    CLOUDYARD_S3_REGION: 'us-east-1',
    CLOUDYARD_S3_ACCESS_KEY_ID: 'S3RVER',
    CLOUDYARD_S3_SECRET_ACCESS_KEY: 'S3RVER',
  };
  const close = () => {
    s3.httpServer.closeAllConnections();
    return s3.close();
  };
  return { env, close };
}
