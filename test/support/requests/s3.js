// Requests in the S3 protocol, rightly signed so that they reach its actions.
import { randomUUID } from 'node:crypto';
import fc from 'fast-check';
import { s3With } from '../objects.js';
import { drawn, oddText, spoilt } from '../odd-values.js';
import { signed } from './signing.js';
import { inLanes } from './tally.js';
import { segmentOf, textOf } from './wire.js';

const HEADERS = [
  ...['range', 'if-range', 'if-match', 'if-none-match', 'if-modified-since', 'if-unmodified-since'],
  ...['content-type', 'content-md5', 'content-encoding', 'expires', 'x-amz-meta-a'],
  ...['x-amz-checksum-crc32', 'x-amz-checksum-sha256', 'x-amz-checksum-mode', 'x-amz-trailer'],
  ...['x-amz-content-sha256', 'x-amz-decoded-content-length', 'x-amz-copy-source-range'],
];
const CHUNKED = {
  'x-amz-content-sha256': 'STREAMING-UNSIGNED-PAYLOAD-TRAILER',
  'x-amz-decoded-content-length': '5',
  'x-amz-trailer': 'x-amz-checksum-crc32',
};

async function makeObjects(s3) {
  const at = { Bucket: `bucket-${randomUUID()}`, Key: 'folder/key' };
  await s3.createBucket({ Bucket: at.Bucket });
  await s3.putObject({ ...at, Body: 'hello' });
  const { UploadId: uploadId } = await s3.createMultipartUpload(at);
  const { ETag } = await s3.uploadPart({ ...at, UploadId: uploadId, PartNumber: 1, Body: 'hello' });
  const { UploadId: spareId } = await s3.createMultipartUpload(at);
  return { bucket: at.Bucket, key: at.Key, uploadId, spareId, ETag };
}

function plainRequests({ bucket, key, uploadId, spareId, ETag }) {
  const onBucket = (method, query, more) => ({ method, parts: { bucket, query, ...more } });
  const onKey = (method, query, more) => onBucket(method, query, { key, ...more });
  const listing = { prefix: '', delimiter: '/', 'max-keys': '1', 'encoding-type': 'url' };
  const copying = { 'x-amz-copy-source': `/${bucket}/${key}` };
  const other = { bucket: `other-${bucket}` };
  return {
    ListBuckets: onBucket('GET', { prefix: '', 'max-buckets': '1' }, { bucket: '' }),
    CreateBucket: onBucket('PUT', {}, other),
    HeadBucket: onBucket('HEAD'),
    GetBucketLocation: onBucket('GET', { location: '' }),
    GetBucketVersioning: onBucket('GET', { versioning: '' }),
    PutObject: onKey('PUT', {}, { body: 'hello' }),
    PutObjectInChunks: onKey(
      'PUT',
      {},
      {
        headers: CHUNKED,
        body: '5\r\nhello\r\n0\r\nx-amz-checksum-crc32:NhCmhg==\r\n\r\n',
      },
    ),
    CopyObject: onKey('PUT', {}, { key: 'copy', headers: copying }),
    GetObject: onKey('GET', { versionId: 'null', 'response-content-type': 'text/plain' }),
    HeadObject: onKey('HEAD', {}, { headers: { range: 'bytes=1-2' } }),
    ListObjects: onBucket('GET', { ...listing, marker: '' }),
    ListObjectsV2: onBucket('GET', {
      ...listing,
      'list-type': '2',
      'start-after': '',
      'continuation-token': '',
    }),
    CreateMultipartUpload: onKey('POST', { uploads: '' }),
    UploadPart: onKey('PUT', { uploadId: spareId, partNumber: '1' }, { body: 'hello' }),
    UploadPartCopy: onKey(
      'PUT',
      { uploadId: spareId, partNumber: '2' },
      {
        headers: { ...copying, 'x-amz-copy-source-range': 'bytes=0-1' },
      },
    ),
    ListParts: onKey('GET', { uploadId: spareId, 'max-parts': '1', 'part-number-marker': '0' }),
    ListMultipartUploads: onBucket('GET', {
      uploads: '',
      prefix: '',
      'max-uploads': '9',
      'encoding-type': 'url',
      'key-marker': '',
      'upload-id-marker': uploadId,
    }),
    CompleteMultipartUpload: onKey(
      'POST',
      { uploadId },
      {
        xml: { CompleteMultipartUpload: { Part: { PartNumber: '1', ETag } } },
      },
    ),
    AbortMultipartUpload: onKey('DELETE', { uploadId: spareId }),
    DeleteObject: onKey('DELETE', { versionId: 'null' }),
    DeleteObjects: onBucket(
      'POST',
      { delete: '' },
      {
        xml: { Delete: { Object: { Key: 'copy', VersionId: 'null' }, Quiet: 'false' } },
      },
    ),
    DeleteBucket: onBucket('DELETE', {}, other),
  };
}

/** Nothing is escaped, so that odd text makes odd XML. */
const xmlOf = (value) =>
  value?.constructor === Object
    ? Object.entries(value)
        .map(([name, it]) => `<${name}>${xmlOf(it)}</${name}>`)
        .join('')
    : textOf(value);

function encode(method, { bucket, key, query, headers, body, xml }) {
  const keyPath = key === undefined ? '' : `/${segmentOf(key).replaceAll('%2F', '/')}`;
  const path = `/s3/${segmentOf(bucket)}${keyPath}`.replace(
    /[!'()*]/g,
    (it) => `%${it.charCodeAt(0).toString(16).toUpperCase()}`,
  );
  const mapOf = (it) => (it?.constructor === Object ? it : {});
  const named = Object.entries(mapOf(headers)).filter(([name]) => /^[\w-]+$/.test(name));
  return {
    method,
    path,
    query: mapOf(query),
    headers: Object.fromEntries(named),
    body: xmlOf(xml ?? body),
  };
}

const checkOf =
  (method) =>
  ({ status, text }) => {
    // 501 is how S3 says that something is not offered.
    const isRefusal =
      (status < 500 || status === 501) && (method === 'HEAD' || /<Error><Code>\w+</.test(text));
    // The router itself refuses a path that is not UTF-8.
    const isUnrouted = status === 400 && text.includes('is not a valid url component');
    if (status >= 400 && !isRefusal && !isUnrouted)
      throw new Error(`${status} is no answer of S3: ${text}`);
  };

/** Sends each action a plain request and `count` generated ones. */
export async function tryS3(cloud, tally, seed, count) {
  const user = await cloud.newUser();
  const s3 = s3With(user.url, await user.post('/auth/access-keys'));
  const requests = Object.entries(plainRequests(await makeObjects(s3)));
  for (const [at, [action, { method, parts }]] of requests.entries()) {
    const send = async (given) =>
      tally.send(
        `s3 ${action}`,
        await signed(s3, user.url, encode(method, given)),
        checkOf(method),
      );
    const withHeader = fc
      .tuple(fc.constantFrom(...HEADERS), oddText)
      .map(([name, value]) => ({ ...parts, headers: { ...parts.headers, [name]: value } }));
    const odd = fc.oneof({ weight: 3, arbitrary: spoilt(parts) }, withHeader);
    await send(parts);
    await inLanes(drawn(odd, seed * requests.length + at, count), send);
  }
  s3.destroy();
}
