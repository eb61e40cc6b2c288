// Signatures, framings and documents that other programs send.
import { createHmac } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import { readSignature } from '#dist/libs/resources/identity/access/signature-v4.js';
import { rangeIn } from '#dist/libs/resources/objects/conditional-requests.js';
import { unchunked } from '#dist/libs/resources/objects/s3/aws-chunked.js';
import { readXml, writeXml } from '#dist/libs/resources/objects/s3/xml.js';
import {
  assertAuthentic,
  gitProviderOf,
  pushOf,
} from '#dist/libs/resources/pipelines/webhooks/git-providers.js';
import { ApiError } from '#platform';
import { s3With } from '../support/objects.js';
import { garbled, oddText, spoilt } from '../support/odd-values.js';
import { damaged, holds, oftenGarbled, readsOrRefuses } from '../support/properties.js';

const SECRET = 'the secret';
const NOW = new Date('2026-01-15T09:30:00Z');
const payloadHash = 'UNSIGNED-PAYLOAD';
const s3 = s3With('http://s3.invalid', { access_key_id: 'KEY', secret_access_key: SECRET });
const text = oddText.filter((it) => it.isWellFormed());

const encoded = (it) =>
  encodeURIComponent(it).replace(
    /[!'()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
  );

/** @param how is the SDK's `sign` or `presign`. */
async function signedBySdk(how, key, prefix) {
  const path = `/s3/bucket/${encoded(key)}`;
  const { headers, query } = await (
    await s3.config.signer()
  )[how](
    {
      method: 'GET',
      path,
      query: { prefix },
      headers: { host: 's3.invalid', 'x-amz-content-sha256': payloadHash },
    },
    { signingDate: NOW },
  );
  const search = Object.entries(query).map(([name, value]) => `${name}=${encoded(value)}`);
  const lists = Object.entries(headers).map(([name, value]) => [name, [value]]);
  return {
    method: 'GET',
    url: `${path}?${search.join('&')}`,
    headers: Object.fromEntries(lists),
    payloadHash,
  };
}

const isGenuine = (request) => Boolean(readSignature(request, 's3', NOW.getTime()).verify(SECRET));

describe.each(['sign', 'presign'])("what the SDK's %s makes", (how) => {
  test('is accepted for any key and query', () =>
    holds(
      fc.tuple(text, text),
      async ([key, prefix]) => {
        expect(isGenuine(await signedBySdk(how, key, prefix))).toBe(true);
      },
      100,
    ));

  test('is accepted after a change only if it still asks for the same', async () => {
    const request = await signedBySdk(how, 'key', 'a');
    const urls = garbled(request.url).map((it) => ({
      ...request,
      url: Buffer.from(it).toString('latin1'),
    }));
    const headers = fc.constantFrom(...Object.keys(request.headers)).chain((name) =>
      garbled(request.headers[name][0]).map((it) => ({
        ...request,
        headers: { ...request.headers, [name]: [it] },
      })),
    );
    const meaningOf = ({ url, headers: { host } }) => {
      const [, path, query] = /^([^?]*)\??(.*)$/s.exec(url);
      return [host, decodeURIComponent(path), new URLSearchParams(query).getAll('prefix')];
    };
    await readsOrRefuses(fc.oneof(urls, headers), isGenuine, ApiError, {
      check: (isAccepted, given) =>
        isAccepted && expect(meaningOf(given)).toEqual(meaningOf(request)),
    });
  });
});

async function unframed(body, pieceBytes = 7) {
  async function* pieces() {
    for (let at = 0; at < body.length; at += pieceBytes) yield body.subarray(at, at + pieceBytes);
  }
  const trailers = new Map();
  return [await buffer(unchunked(pieces(), trailers)), Object.fromEntries(trailers)];
}

const framed = (chunks) =>
  Buffer.concat(
    [
      ...chunks.flatMap((it) => [`${it.length.toString(16)}\r\n`, it, '\r\n']),
      '0\r\nsum:AA==\r\n\r\n',
    ].map((it) => Buffer.from(it)),
  );

test('chunks are read back, however the network cuts them', () =>
  holds(
    fc.tuple(fc.array(fc.uint8Array({ minLength: 1 })), fc.integer({ min: 1, max: 40 })),
    async ([chunks, size]) => {
      expect(await unframed(framed(chunks), size)).toEqual([
        Buffer.concat(chunks),
        { sum: 'AA==' },
      ]);
    },
  ));

test('damaged chunks are read or refused', () =>
  readsOrRefuses(damaged(framed(['hello', 'world, and more of it'])), unframed, ApiError));

test('a key that XML can hold is read back exactly', () =>
  holds(
    text.filter((it) => !/[^\t\n\r -\ufffd\u{10000}-\u{10ffff}]/u.test(it)),
    async (Key) => {
      const document = await readXml(Buffer.from(writeXml('Delete', { Key })), 'Delete');
      expect(document.textOf('Key')).toBe(Key);
    },
  ));

test('garbled XML is read or refused', () => {
  const xml =
    '<?xml version="1.0"?><!DOCTYPE a [<!ENTITY b "c">]><Delete a="b"><Key>a&amp;&#x41;<![CDATA[<]]></Key></Delete>';
  return readsOrRefuses(oftenGarbled(xml), (it) => readXml(Buffer.from(it), 'Delete'), ApiError);
});

test('a range lies within its object', () => {
  const header = fc.oneof(fc.stringMatching(/^bytes=\d{0,2}-\d{0,2}$/), garbled('bytes=10-20'));
  return readsOrRefuses(fc.tuple(header, fc.nat(50)), (it) => rangeIn(...it), ApiError, {
    check: ({ start, end } = { start: 0, end: 1 }, [given, size]) => {
      const most = rangeIn(given, size) ? size : 1;
      expect([start >= 0, start < end, end <= most]).toEqual([true, true, true]);
    },
  });
});

const PUSH = { ref: 'refs/heads/main', after: 'a'.repeat(40), checkout_sha: null, deleted: false };

test("a forge's push is refused, or has a ref and at most a commit's hash", () => {
  const json = fc.oneof(
    spoilt(PUSH).map((it) => JSON.stringify(it)),
    oftenGarbled(JSON.stringify(PUSH)),
  );
  const body = fc.oneof(
    json,
    json.map((payload) => `${new URLSearchParams({ payload })}`),
  );
  return readsOrRefuses(body, (it) => pushOf(Buffer.from(it)), ApiError, {
    check: ({ ref, commit = 'none' }) =>
      expect([typeof ref, commit]).toEqual([
        'string',
        expect.stringMatching(/^([\da-f]{4,40}|none)$/),
      ]),
  });
});

test.each([
  ['github', `sha256=${createHmac('sha256', SECRET).update('{}').digest('hex')}`],
  ['gitlab', SECRET],
  ['gitea', createHmac('sha256', SECRET).update('{}').digest('hex')],
])('no other proof than the right one passes for %s', (name, right) =>
  holds(fc.oneof(garbled(right), oddText), (given) => {
    const proof = Buffer.from(given).toString('latin1');
    const attempt = () =>
      assertAuthentic(
        gitProviderOf(name),
        { header: () => proof, body: Buffer.from('{}') },
        SECRET,
      );
    if (proof === right) attempt();
    else expect(attempt).toThrow(/does not match|is missing/);
  }),
);
