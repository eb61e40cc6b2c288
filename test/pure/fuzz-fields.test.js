// Bodies, fields and settings that have a grammar of their own.
import fc from 'fast-check';
import { checkZip } from '#dist/libs/resources/functions/code/zip.js';
import { uploadOf } from '#dist/libs/resources/functions/code/upload.js';
import { parsePorts } from '#dist/libs/resources/instances/parse-ports.js';
import { matches, policyFault } from '#dist/libs/resources/topics/filter-policy.js';
import { ApiError, BootError, parseJsonBody, readConfiguration, withContext } from '#platform';
import { nextOccurrence, scheduleFault } from '#reconcile';
import { formOf, zipOf } from '../support/functions.js';
import { garbled, oddText, spoilt } from '../support/odd-values.js';
import { damaged, holds, oftenGarbled, readsOrRefuses } from '../support/properties.js';

test('any JSON is read back from each encoding, with or without a byte-order mark', () => {
  const encodings = [
    (text) => Buffer.from(text),
    (text) => Buffer.from(text, 'utf16le'),
    (text) => Buffer.from(text, 'utf16le').swap16(),
  ];
  const choices = [fc.constantFrom(...encodings), fc.constantFrom('', '\ufeff')];
  return holds(fc.tuple(fc.json({ stringUnit: 'binary' }), ...choices), ([json, encode, mark]) => {
    expect(parseJsonBody(encode(mark + json))).toEqual(JSON.parse(json));
  });
});

test('a damaged body is read or refused', () =>
  readsOrRefuses(
    damaged(Buffer.from('{"a": ["é\\"", 1.5e3, {"b": null}]}')),
    parseJsonBody,
    ApiError,
  ));

test('a list of ports is refused, or reads the same when it is written out again', () =>
  readsOrRefuses(oftenGarbled('8080:80, 0:443/tcp,65535 : 1'), parsePorts, ApiError, {
    check(ports) {
      expect(parsePorts(ports.map((it) => `${it.hostPort}:${it.containerPort}`).join())).toEqual(
        ports,
      );
    },
  }));

test('a schedule has a fault, or a next time in any zone', () => {
  const field = fc.oneof(
    fc.constantFrom('*', '*', '1', 'mon', 'FEB', '29', '7'),
    fc.stringMatching(/^(\*|\d|[1-3]\d)(-\d{1,2})?(\/\d{1,2})?(,\d)?$/),
  );
  const schedule = fc.oneof(
    fc.array(field, { minLength: 5, maxLength: 5 }).map((it) => it.join(' ')),
    garbled('*/5 1-3 1,29 feb mon-fri'),
    garbled('@daily'),
  );
  const zone = fc.constantFrom('UTC', 'Europe/Berlin', 'Australia/Lord_Howe', 'America/Santiago');
  const after = fc.date({
    min: new Date('2026-01-01'),
    max: new Date('2036-01-01'),
    noInvalidDate: true,
  });
  return holds(fc.tuple(schedule, zone, after), ([cron, timezone, now]) => {
    if (scheduleFault(cron)) return;
    expect(nextOccurrence(cron, timezone, now).getTime()).toBeGreaterThan(now.getTime());
  });
});

test('a filter policy has a fault, or says yes or no to any message', () => {
  const policy = {
    a: ['x', 1, { prefix: 'x' }, { numeric: ['>', 0, '<=', 9] }, { exists: false }],
    constructor: [{ 'anything-but': ['x'] }, { 'anything-but': { suffix: 'x' } }],
  };
  const type = fc.constantFrom('String', 'Number', 'String.Array', 'Binary');
  return holds(fc.tuple(spoilt(policy), fc.record({ type, value: oddText })), ([given, a]) => {
    const fault = policyFault(given);
    expect(typeof (fault ?? matches(given, { a }))).toBe(fault ? 'string' : 'boolean');
  });
});

test('a damaged zip is refused, or has paths that stay in its folder', async () => {
  const mtime = new Date(0);
  const zip = await zipOf({
    'index.js': ['exports.handler = () => 1;'.repeat(3), { mtime }],
    'a/b/c.js': ['c', { mtime, compress: false }],
    'a/link': ['b/c.js', { mtime, mode: 0o120777 }],
  });
  await readsOrRefuses(damaged(zip), checkZip, ApiError, {
    check: (paths) => expect(paths.filter((it) => /^\/|(^|\/)\.\.(\/|$)|\0/.test(it))).toEqual([]),
  });
});

test('a damaged form is read or refused', async () => {
  const [body, { 'Content-Type': type }] = await formOf({ env_vars: [], code: 'PK' });
  const boundary = type.split('=')[1];
  const steady = Buffer.from(body.toString().replaceAll(boundary, 'edge'));
  const form = fc.oneof(
    damaged(steady).map((it) => [type.replace(boundary, 'edge'), it]),
    garbled(type.replace(boundary, 'edge')).map((it) => [it, steady]),
  );
  await readsOrRefuses(form, (it) => withContext({}, () => uploadOf(class {}, ...it)), ApiError);
});

test('an odd setting is taken or refused', () => {
  const key = Buffer.alloc(32).toString('base64');
  const env = {
    PORT: '8080',
    DATABASE_URL: 'postgres://a@db.invalid/a',
    REDIS_URL: 'redis://a.invalid',
    CLOUDYARD_MASTER_KEY: key,
    CLOUDYARD_WORKER_KEY: key,
    CLOUDYARD_DISK_OVERCOMMIT: '1.5',
    CLOUDYARD_TRUSTED_PROXIES: '10.0.0.0/8,::1',
    CLOUDYARD_ELASTIC_IPS: '192.0.2.0/24',
    CLOUDYARD_VPC_EGRESS_ALLOW: '10.9.0.0/16',
    CLOUDYARD_OUTBOUND_ALLOW: '10.9.0.1,fd00::/8',
    CLOUDYARD_BLOB_STORE: '/srv/blobs',
    CLOUDYARD_DATABASE_IMAGES: 'postgres:16=postgres:16.4',
    CLOUDYARD_SHARED_REDIS_URLS: 'redis://:a@a.invalid?capacity=5&public=b.invalid:1',
  };
  const odd = fc
    .constantFrom(...Object.keys(env))
    .chain((name) => fc.oneof(oddText, garbled(env[name])).map((it) => ({ ...env, [name]: it })));
  return readsOrRefuses(odd, readConfiguration, BootError, { runs: 150 });
});
