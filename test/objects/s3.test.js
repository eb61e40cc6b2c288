import { execFile } from 'node:child_process';
import { hash, randomBytes } from 'node:crypto';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { GetObjectCommand, paginateListObjectsV2, PutObjectCommand } from '@aws-sdk/client-s3';
import { Upload } from '@aws-sdk/lib-storage';
import { getSignedUrl } from '@aws-sdk/s3-request-presigner';
import { longTest, sandboxedTest, scratch, useCloud } from '../support/index.js';
import { newBucket, s3With, sha256 } from '../support/objects.js';

const cloud = useCloud({ roles: ['api'], docker: false });
const MIB = 2 ** 20;
const ODD_KEYS = ['a b+c%20/&<>"\'.txt', 'dir/', ' é😀 ', 'line\r\nbreak', '(~*!)=;,@$'];

let user,
  keys,
  s3,
  names = 0;
beforeAll(async () => {
  user = await cloud.newUser();
  keys = await user.post('/auth/access-keys');
  s3 = s3With(user.url, keys);
});

async function bucket() {
  const Bucket = `s3-${++names}`;
  await s3.createBucket({ Bucket });
  return Bucket;
}
const textOf = async (at) => (await s3.getObject(at)).Body.transformToString();
const bytesOf = async (at) => (await s3.getObject(at)).Body.transformToByteArray();
const failure = (call) =>
  call.then(
    () => 'none',
    ({ name, $metadata }) => `${$metadata.httpStatusCode} ${name}`,
  );

test('the SDK makes, lists and deletes buckets, with its typed errors', async () => {
  const Bucket = await bucket();
  expect((await s3.listBuckets({})).Buckets).toMatchObject([
    { Name: Bucket, CreationDate: expect.any(Date) },
  ]);
  await s3.headBucket({ Bucket });
  await s3.putObject({ Bucket, Key: 'key', Body: '' });
  const stranger = s3With(user.url, await (await cloud.newUser()).post('/auth/access-keys'));
  const failures = await Promise.all([
    failure(s3.createBucket({ Bucket })),
    failure(stranger.createBucket({ Bucket })),
    failure(stranger.getObject({ Bucket, Key: 'key' })),
    failure(s3.createBucket({ Bucket: 'No' })),
    failure(s3.deleteBucket({ Bucket })),
    failure(s3.getObject({ Bucket, Key: 'other' })),
    failure(s3.headObject({ Bucket, Key: 'other' })),
    failure(s3With(user.url, { ...keys, secret_access_key: 'wrong' }).listBuckets({})),
  ]);
  expect(failures).toEqual([
    ...['409 BucketAlreadyOwnedByYou', '409 BucketAlreadyExists', '404 NoSuchBucket'],
    ...['400 InvalidBucketName', '409 BucketNotEmpty', '404 NoSuchKey', '404 NotFound'],
    '403 SignatureDoesNotMatch',
  ]);
  await s3.deleteObject({ Bucket, Key: 'key' });
  await s3.deleteBucket({ Bucket });
  expect(await user.get('/storage/buckets')).toEqual([]);
});

test('objects with odd keys are put, copied, listed in pages and deleted in a batch', async () => {
  const Bucket = await bucket();
  const described = {
    ContentType: 'text/x-odd',
    Metadata: { mtime: '1.5' },
    CacheControl: 'max-age=5',
  };
  for (const Key of ODD_KEYS) {
    const { ETag } = await s3.putObject({ Bucket, Key, Body: Key, ...described });
    expect(ETag).toBe(`"${hash('md5', Key)}"`);
    await s3.copyObject({
      Bucket,
      Key: `copy/${Key}`,
      CopySource: `${Bucket}/${encodeURIComponent(Key)}`,
    });
    expect(await textOf({ Bucket, Key: `copy/${Key}` })).toBe(Key);
    expect(await s3.headObject({ Bucket, Key: `copy/${Key}` })).toMatchObject({
      ETag,
      ...described,
    });
  }
  const listed = [];
  for await (const page of paginateListObjectsV2(
    { client: s3, pageSize: 2 },
    { Bucket, Delimiter: '/' },
  )) {
    listed.push(
      ...(page.Contents ?? []).map((it) => it.Key),
      ...(page.CommonPrefixes ?? []).map((it) => it.Prefix),
    );
  }
  expect(listed.sort()).toEqual([...ODD_KEYS.slice(1), 'a b+c%20/', 'copy/'].sort());

  const Objects = [...ODD_KEYS, ...ODD_KEYS.map((it) => `copy/${it}`), 'absent'].map((Key) => ({
    Key,
  }));
  const result = await s3.deleteObjects({
    Bucket,
    Delete: { Objects: [...Objects, { Key: 'x'.repeat(1025) }] },
  });
  expect(result).toMatchObject({ Deleted: Objects, Errors: [{ Code: 'KeyTooLongError' }] });
  expect((await s3.listObjectsV2({ Bucket })).KeyCount).toBe(0);
});

test.each(['CRC32', 'CRC32C', 'CRC64NVME', 'SHA1', 'SHA256'])(
  'a stream with a trailing %s is checked, and the checksum comes back',
  async (ChecksumAlgorithm) => {
    const at = { Bucket: await bucket(), Key: 'key' };
    const chunks = [randomBytes(70_000), randomBytes(70_000), randomBytes(5)];
    const field = `Checksum${ChecksumAlgorithm}`;
    const put = await s3.putObject({
      ...at,
      ChecksumAlgorithm,
      Body: Readable.from(chunks),
      ContentLength: 140_005,
    });
    const wrong = s3.putObject({ ...at, Body: 'other', [field]: put[field] });
    expect(await failure(wrong)).toBe('400 BadDigest');

    const got = await s3.getObject({ ...at, ChecksumMode: 'ENABLED' });
    expect([got[field], got.ContentEncoding]).toEqual([put[field], undefined]);
    expect(sha256(await got.Body.transformToByteArray())).toBe(sha256(Buffer.concat(chunks)));
  },
);

test('an upload in parts is read whole and by range, and a wrong list of parts is refused', async () => {
  const at = { Bucket: await bucket(), Key: 'large' };
  const body = randomBytes(11 * MIB);
  const { ETag } = await new Upload({ client: s3, params: { ...at, Body: body } }).done();
  expect([ETag.endsWith('-3"'), sha256(await bytesOf(at))]).toEqual([true, sha256(body)]);

  const upload = { ...at, Key: 'cut' };
  upload.UploadId = (await s3.createMultipartUpload(upload)).UploadId;
  const source = { CopySource: `${at.Bucket}/large`, CopySourceRange: `bytes=1-${5 * MIB}` };
  const copied = await s3.uploadPartCopy({ ...upload, ...source, PartNumber: 1 });
  const parts = [{ PartNumber: 1, ETag: copied.CopyPartResult.ETag }];
  for (const PartNumber of [4, 7]) {
    parts.push({
      PartNumber,
      ETag: (await s3.uploadPart({ ...upload, PartNumber, Body: `${PartNumber}` })).ETag,
    });
  }
  expect((await s3.listParts({ ...upload, PartNumberMarker: '1' })).Parts).toMatchObject(
    parts.slice(1),
  );
  expect((await s3.listMultipartUploads({ Bucket: at.Bucket })).Uploads).toMatchObject([
    { Key: 'cut' },
  ]);

  const complete = (Parts, more) =>
    s3.completeMultipartUpload({ ...upload, MultipartUpload: { Parts }, ...more });
  const [first, , last] = parts;
  expect([
    await failure(complete(parts)),
    await failure(complete([last, first])),
    await failure(complete([{ ...last, ETag: first.ETag }])),
    await failure(complete([first, last], { ChecksumCRC32: 'AAAAAQ==' })),
    await failure(complete([first, last])),
    await failure(s3.abortMultipartUpload(upload)),
  ]).toEqual([
    '400 EntityTooSmall',
    '400 InvalidPartOrder',
    '400 InvalidPart',
    '400 BadDigest',
    'none',
    '404 NoSuchUpload',
  ]);
  expect([...(await bytesOf({ ...at, Key: 'cut', Range: 'bytes=-2' }))]).toEqual([
    body[5 * MIB],
    0x37,
  ]);
  expect((await user.get(`/storage/buckets/${at.Bucket}`)).used_bytes).toBe(16 * MIB + 1);
});

test("the SDK's presigned URLs work until they expire, and cannot make a page", async () => {
  const at = { Bucket: await bucket(), Key: ODD_KEYS[0] };
  const put = await getSignedUrl(s3, new PutObjectCommand({ ...at, Metadata: { by: 'url' } }));
  expect((await fetch(put, { method: 'PUT', body: '<script>' })).status).toBe(200);
  const asPage = { ResponseContentType: 'text/html', ResponseContentDisposition: 'inline' };
  const sign = (options) => getSignedUrl(s3, new GetObjectCommand({ ...at, ...asPage }), options);
  const answer = await fetch(await sign());
  expect([await answer.text(), Object.fromEntries(answer.headers)]).toMatchObject([
    '<script>',
    { 'x-amz-meta-by': 'url', 'content-type': 'text/html', 'content-disposition': 'attachment' },
  ]);
  const signingDate = new Date(Date.now() - 3_600_000);
  const urls = [
    await sign({ signingDate, expiresIn: 7200 }),
    await sign({ signingDate, expiresIn: 60 }),
    put,
  ];
  expect(await Promise.all(urls.map(async (url) => (await fetch(url)).status))).toEqual([
    200, 403, 403,
  ]);
});

test('without a key, only the objects of a public bucket can be read', async () => {
  const open = await newBucket(user, { is_public: true });
  await open.put('key', 'for all');
  const ask = (path, method) => fetch(`${user.url}/s3/${open.name}${path}`, { method });
  expect(await (await ask('/key?v=2')).text()).toBe('for all');
  const refused = [ask(''), ask('/key', 'PUT'), ask('/key', 'DELETE'), ask('/key?versionId=null')];
  expect((await Promise.all(refused)).map(({ status }) => status)).toEqual([403, 403, 403, 403]);
  await user.patch(`/storage/buckets/${open.name}`, { is_public: false });
  expect((await ask('/key')).status).toBe(403);
});

test('what is not served says so, and changes nothing', async () => {
  const Bucket = await bucket();
  const at = { Bucket, Key: 'key' };
  await s3.putObject({ ...at, Body: 'kept' });
  const calls = [
    s3.getBucketPolicy({ Bucket }),
    s3.deleteBucketCors({ Bucket }),
    s3.listObjectVersions({ Bucket }),
    s3.putObjectTagging({ ...at, Tagging: { TagSet: [] } }),
    s3.deleteObjectTagging(at),
    s3.putObject({ ...at, Body: 'new', ServerSideEncryption: 'AES256' }),
    s3.putObject({ ...at, Body: 'new', ACL: 'public-read' }),
  ];
  expect(new Set(await Promise.all(calls.map(failure)))).toEqual(new Set(['501 NotImplemented']));
  expect(await textOf(at)).toBe('kept');
});

sandboxedTest('rclone syncs a tree, checks it, and follows its changes', async () => {
  const folder = scratch();
  const env = {
    PATH: process.env.PATH,
    HOME: folder.path,
    RCLONE_S3_PROVIDER: 'Other',
    RCLONE_S3_ENDPOINT: `${user.url}/s3`,
    RCLONE_S3_ACCESS_KEY_ID: keys.access_key_id,
    RCLONE_S3_SECRET_ACCESS_KEY: keys.secret_access_key,
  };
  const rclone = (...args) =>
    promisify(execFile)('rclone', [...args, '--retries=1', '--s3-upload-cutoff=5M'], {
      env,
      cwd: folder.path,
    });
  mkdirSync(folder.file('tree/sub dir/é'), { recursive: true });
  const files = { empty: '', 'sub dir/a+b%&.txt': 'text', 'sub dir/é/large': randomBytes(6 * MIB) };
  for (const [name, body] of Object.entries(files))
    writeFileSync(folder.file(`tree/${name}`), body);

  await rclone('sync', 'tree', ':s3:synced/root');
  expect((await rclone('check', 'tree', ':s3:synced/root')).stderr).toContain('3 matching files');
  rmSync(folder.file('tree/empty'));
  writeFileSync(folder.file('tree/sub dir/a+b%&.txt'), 'text');
  await rclone('sync', 'tree', ':s3:synced/root');
  await rclone('copy', ':s3:synced/root', 'back');
  expect((await rclone('check', 'tree', 'back')).stderr).toContain('2 matching files');
  expect(readFileSync(folder.file('back/sub dir/a+b%&.txt'), 'utf8')).toBe('text');
  await rclone('purge', ':s3:synced');
  expect(await failure(s3.headBucket({ Bucket: 'synced' }))).toBe('404 NotFound');
});

longTest('a slow copy gives signs of life, and then its result or its error', async () => {
  const Bucket = await bucket();
  await s3.putObject({ Bucket, Key: 'old', Body: 'text' });
  const held = cloud.sql(
    `SELECT pg_sleep(6) FROM (SELECT FROM buckets WHERE name = $1 FOR UPDATE) it`,
    [Bucket],
  );
  const copy = (Key) =>
    s3.copyObject({ Bucket, Key, CopySource: `${Bucket}/old`, IfNoneMatch: '*' });
  const outcomes = await Promise.allSettled([copy('new'), copy('new')]);
  await held;
  const told = outcomes.map(({ value, reason }) => reason?.name ?? value.CopyObjectResult.ETag);
  expect(told.sort()).toEqual([`"${hash('md5', 'text')}"`, 'PreconditionFailed']);
  expect(await textOf({ Bucket, Key: 'new' })).toBe('text');
});
