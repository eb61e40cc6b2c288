// The request and its signatures are the example in AWS's guide to chunked uploads.
import { buffer } from 'node:stream/consumers';
import { readSignature } from '#dist/libs/resources/identity/access/signature-v4.js';
import { unchunked } from '#dist/libs/resources/objects/s3/aws-chunked.js';

const payloadHash = 'STREAMING-AWS4-HMAC-SHA256-PAYLOAD';
const HEADERS = {
  'content-encoding': ['aws-chunked'],
  'content-length': ['66824'],
  host: ['s3.amazonaws.com'],
  'x-amz-content-sha256': [payloadHash],
  'x-amz-date': ['20130524T000000Z'],
  'x-amz-decoded-content-length': ['66560'],
  'x-amz-storage-class': ['REDUCED_REDUNDANCY'],
};
const AUTHORIZATION = [
  'AWS4-HMAC-SHA256 Credential=AKIAIOSFODNN7EXAMPLE/20130524/us-east-1/s3/aws4_request',
  `SignedHeaders=${Object.keys(HEADERS).join(';')}`,
  'Signature=4f232c4386841ef735655705268965c44a0e4690baa4adea153f7db9fa80a0a9',
].join();
const CHUNKS = [
  [65_536, 'ad80c730a21e5b8d04586a2213dd63b9a0e99e0e2307b0ade35a65485a288648'],
  [1024, '0055627c9e194cb4542bae2aa5492e3c1575bbb81b612b7d234b86a503ef5497'],
  [0, 'b6c6ea8a5354eaf15b3cb7646744f4275b71ea724fed81ceb9323e279d449df9'],
].map(([size, it]) => `${size.toString(16)};chunk-signature=${it}\r\n${'a'.repeat(size)}\r\n`);

function read(body, pieceBytes = Infinity) {
  const headers = { ...HEADERS, authorization: [AUTHORIZATION] };
  const request = { method: 'PUT', url: '/examplebucket/chunkObject.txt', headers, payloadHash };
  const signature = readSignature(request, 's3', Date.parse('2013-05-24T00:00:00Z'));
  async function* pieces() {
    for (let at = 0; at < body.length; at += pieceBytes)
      yield Buffer.from(body.slice(at, at + pieceBytes));
  }
  const chain = signature.verify('wJalrXUtnFEMI/K7MDENG/bPxRfiCYEXAMPLEKEY');
  expect(chain).toBeDefined();
  return buffer(unchunked(pieces(), new Map(), chain));
}

test.each([7, 1000, Infinity])('signed chunks are read, in pieces of %p bytes', async (size) => {
  expect(String(await read(CHUNKS.join(''), size))).toBe('a'.repeat(66_560));
});

test.each([
  ['a changed byte', CHUNKS.join('').replace('aaaaaaa', 'aaaaaab'), 'does not match'],
  ['a chunk left out', CHUNKS[0] + CHUNKS[2], 'does not match'],
  ['no last chunk', CHUNKS[0] + CHUNKS[1], 'does not begin with its size'],
  ['an end within a chunk', CHUNKS[0].slice(0, 500), 'ends within a chunk'],
  ['an endless line', 'f'.repeat(5000), 'too long'],
])('a body with %s is refused', async (_, body, words) => {
  await expect(read(body)).rejects.toThrow(words);
});
