import { execFileSync } from 'node:child_process';
import { routesMapOf } from '#dist/libs/drivers/ingress/ingress-routes.js';
import { healthOf } from '#dist/libs/resources/domains/domain-health.js';
import { backoffEndMs, limitOn } from '#dist/libs/resources/domains/host-names/order-limits.js';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '#platform';
import { readUploaded } from '#resources/certificates';
import { selfSigned } from '../support/acme.js';

const SHOP = { host: 'shop.test', tenantId: 'one' };
const order = (atMs, outcome, fields) => ({
  ...SHOP,
  placedAt: new Date(atMs),
  outcome,
  ...fields,
});

test('a host that always fails stays within five orders an hour, and ends at one a day', () => {
  const orders = [];
  for (let nowMs = DAY_MS; orders.length < 10; nowMs = backoffEndMs(SHOP.host, orders)) {
    expect(limitOn(SHOP, orders, nowMs)).toBeUndefined();
    orders.unshift(order(nowMs, 'failed'));
  }
  const gapsMs = orders.slice(1).map(({ placedAt }, at) => orders[at].placedAt - placedAt);
  expect([gapsMs.at(-1), gapsMs[0]]).toEqual([2 * MINUTE_MS, DAY_MS]);
  expect(backoffEndMs(SHOP.host, [order(9 * DAY_MS, 'issued'), ...orders])).toBe(0);
});

test("one tenant's orders do not use up another's, and an order whose worker was lost counts", () => {
  const many = (count, make) => Array.from({ length: count }, (_, n) => make(n));
  const others = many(100, (n) => order(DAY_MS, 'issued', { host: `${n}.test` }));
  expect(limitOn(SHOP, others, DAY_MS).untilMs).toBe(DAY_MS + 3 * HOUR_MS);
  expect(limitOn({ ...SHOP, tenantId: 'two' }, others, DAY_MS)).toBeUndefined();
  expect(
    limitOn(
      SHOP,
      many(5, () => order(DAY_MS, 'open')),
      DAY_MS,
    ).untilMs,
  ).toBe(DAY_MS + HOUR_MS);
  expect(
    limitOn(
      SHOP,
      many(5, () => order(DAY_MS, 'issued')),
      DAY_MS,
    ).untilMs,
  ).toBe(8 * DAY_MS);
});

test('an uploaded certificate warns before it expires, and fails after', () => {
  const domain = { certificate: { source: 'uploaded', expiresAtMs: 30 * DAY_MS } };
  const healths = [1, 20, 30].map((days) => healthOf(domain, days * DAY_MS).health);
  expect(healths).toEqual(['healthy', 'degraded', 'failed']);
});

test("the ingress's map takes no text that could end a line or a command", () => {
  const route = { host: 'shop.test', pathPrefix: '', destination: { to: 'nowhere' } };
  for (const odd of [
    { host: 'a.test\nb.test' },
    { pathPrefix: '/a;quit' },
    { pathPrefix: '/a b' },
  ]) {
    expect(() => routesMapOf([{ ...route, ...odd }])).toThrow('must not be written');
  }
});

describe('an uploaded certificate', () => {
  const read = ({ certificate: chain, private_key: key }, now = new Date()) =>
    readUploaded({ chain, key }, 'a.shop.test', now);
  let good;
  beforeAll(() => void (good = selfSigned('DNS:*.shop.test')));

  test('reads the same however it was saved, joined or ordered', () => {
    const issuer = selfSigned('DNS:issuer.test').certificate;
    const clean = read({ ...good, certificate: good.certificate + issuer });
    const both = `Bag Attributes\n${issuer}\n${good.private_key}\n${good.certificate}`;
    for (const end of ['\r\n', '\n    ', ' ', '\\n']) {
      const saved = `\uFEFF${both.replaceAll('\n', end)}`;
      expect(read({ certificate: saved, private_key: saved })).toEqual(clean);
    }
  });

  test('is refused with the cause', () => {
    const encrypt = ['pkey', '-aes256', '-passout', 'pass:secret', '-in', good.files.key];
    const encrypted = String(execFileSync('openssl', encrypt));
    const weak = selfSigned('DNS:a.shop.test', { newKey: ['rsa:1024'] });
    expect(() => read({ ...good, certificate: 'cert.pem' })).toThrow('must be PEM');
    expect(() => read({ ...good, certificate: good.certificate.replace(/\n.{64}/, '') })).toThrow(
      'damaged',
    );
    expect(() => read({ ...good, private_key: encrypted })).toThrow('has a passphrase');
    expect(() => read(weak)).toThrow('2048 to 4096 bits');
    expect(() => read(selfSigned('DNS:shop.test'))).toThrow(
      'not for a.shop.test. It names "shop.test"',
    );
    expect(() => read(good, new Date(Date.now() + 31 * DAY_MS))).toThrow('expired at');
  });
});
