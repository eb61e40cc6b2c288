// Nothing here opens a connection: addresses and URLs are only texts to judge.
import { closedRangeOf } from '#dist/libs/platform/outbound/address-rules.js';
import { firstHop, headersOf, nextHop } from '#dist/libs/platform/outbound/redirects.js';
import { readConfiguration, urlFault, withoutPassword } from '#platform';

const CLOSED = {
  loopback: ['127.0.0.1', '127.255.255.254', '::1', '::ffff:127.0.0.1', '::ffff:7f00:1'],
  private: [
    ...['10.0.0.1', '172.16.0.0', '172.31.255.255', '192.168.1.1', 'fc00::1', 'fd12::1', 'fec0::1'],
    ...['::ffff:10.0.0.1', '64:ff9b::10.0.0.1', '2002:c0a8:101::1'],
  ],
  'link-local': ['169.254.0.7', 'fe80::1', 'fe80::1%eth0', '64:ff9b::a9fe:7', '2002:a9fe:7::'],
  'carrier-grade NAT': ['100.64.0.0', '100.127.255.255'],
  unspecified: ['0.0.0.0', '0.1.2.3', '::', '::ffff:0.0.0.0'],
  multicast: ['224.0.0.1', '239.255.255.255', 'ff02::1'],
  broadcast: ['255.255.255.255'],
  reserved: [
    ...['192.0.0.1', '192.0.2.1', '198.18.0.1', '240.0.0.1', '2001:db8::1', '4000::1'],
    // IPv4-compatible, translated, a site's own NAT64, and Teredo.
    ...['::7f00:1', '::ffff:0:7f00:1', '64:ff9b:1::808:808', '2001:0:808:808::1'],
  ],
  malformed: ['', 'example.com', '1.2.3.4.5'],
};

test.each(Object.entries(CLOSED))('%s addresses are closed', (range, addresses) => {
  const judged = addresses.map((address) => [address, closedRangeOf(address, [])]);
  expect(judged).toEqual(addresses.map((address) => [address, range]));
});

test('public addresses are open, also beside a closed range and inside an IPv6 address', () => {
  const open = [
    ...['8.8.8.8', '9.255.255.255', '11.0.0.0', '172.15.255.255', '172.32.0.0', '100.63.255.255'],
    ...['100.128.0.0', '2606:4700::1', '::ffff:8.8.8.8', '64:ff9b::808:808', '2002:808:808::1'],
  ];
  expect(open.filter((address) => closedRangeOf(address, []))).toEqual([]);
});

test.each([
  ...['2130706433', '0x7f000001', '0177.0.0.1', '0x7F.1', '127.1', '127.0.0.1.', '①②⑦.0.0.1'],
  ...['%31%32%37.0.0.1', '[0:0:0:0:0:0:0:1]', '[::FFFF:127.0.0.1]', 'example.com@127.0.0.1'],
])('the host %s is known for loopback', (host) => {
  const { hostname } = firstHop({ url: `http://${host}/`, method: 'GET' }).url;
  expect(closedRangeOf(hostname.replace(/[[\]]/g, ''), [])).toBe('loopback');
});

test('what the operator allows is open, and nothing beside it', () => {
  const allowed = ['10.1.0.0/16', '192.168.1.10', 'fd00:1::/32'];
  const isOpen = (address) => !closedRangeOf(address, allowed);
  const inside = ['10.1.255.1', '::ffff:10.1.0.1', '192.168.1.10', 'fd00:1::5'];
  expect(inside.filter(isOpen)).toEqual(inside);
  expect(['10.2.0.1', '192.168.1.11', 'fd00:2::5', '::1'].filter(isOpen)).toEqual([]);
});

test('the setting takes addresses and blocks, and stops the boot on anything else', () => {
  const key = Buffer.alloc(32).toString('base64');
  const read = (text) =>
    readConfiguration({
      DATABASE_URL: 'postgres://db',
      REDIS_URL: 'redis://cache',
      CLOUDYARD_MASTER_KEY: key,
      CLOUDYARD_WORKER_KEY: key,
      CLOUDYARD_OUTBOUND_ALLOW: text,
    }).worker.CLOUDYARD_OUTBOUND_ALLOW;
  expect(read(undefined)).toEqual([]);
  expect(read(' 10.0.0.0/8 , FD00::1,')).toEqual(['10.0.0.0/8', 'fd00::1']);
  for (const wrong of ['intranet', '10.0.0.0/33', '10/8', '010.0.0.1', '10.0.0.1:80']) {
    expect(() => read(wrong)).toThrow(/CLOUDYARD_OUTBOUND_ALLOW must be addresses or blocks/);
  }
});

test('only an http or https URL is taken, and a refusal does not quote it', () => {
  expect(['http://a.example', 'HTTPS://a.example:8443/x?y'].map(urlFault)).toEqual([
    undefined,
    undefined,
  ]);
  const wrong = ['ftp://hidden', 'file:///hidden', 'hidden.example', 'http:hidden', 'http://'];
  for (const url of [...wrong, 'http:///hidden', 'http://hidden:99999', 'http://hid\nden', 7]) {
    expect(urlFault(url)).toMatch(/^must(?!.*hidden)/);
  }
});

test('a password is masked, and any other URL is shown as it was given', () => {
  expect(withoutPassword('https://me:hidden@a.example/x')).toBe('https://me:***@a.example/x');
  expect(withoutPassword('https://A.example')).toBe('https://A.example');
});

describe('a redirect', () => {
  const start = firstHop({
    url: 'https://me:p%40ss@a.example/hook',
    method: 'POST',
    body: 'text',
    credentials: { signature: 'signed' },
  });
  const secrets = { authorization: `Basic ${btoa('me:p@ss')}`, signature: 'signed' };

  test('keeps credentials within the origin', () => {
    expect(headersOf(nextHop(start, 307, '/other'))).toMatchObject(secrets);
  });

  test.each(['https://b.example/', 'https://a.example:8443/', '//sub.a.example/'])(
    'to %s drops them for good',
    (location) => {
      const away = nextHop(start, 307, location);
      for (const hop of [away, nextHop(away, 307, 'https://a.example/hook')]) {
        expect(Object.keys(headersOf(hop))).toEqual(['user-agent', 'content-type']);
      }
    },
  );

  test('turns a POST into a GET, unless it is a 307 or 308', () => {
    const hops = [301, 302, 303, 307, 308].map((status) => nextHop(start, status, '/next'));
    expect(hops.map(({ method, body }) => [method, body])).toEqual([
      ...Array(3).fill(['GET', undefined]),
      ...Array(2).fill(['POST', 'text']),
    ]);
  });

  test('never leaves https, or goes to another protocol', () => {
    expect(() => nextHop(start, 302, 'http://a.example/')).toThrow('from https to http');
    expect(() => nextHop(start, 302, 'ftp://a.example/')).toThrow('not an http or https URL');
    expect(() => nextHop(start, 302, 'https://')).toThrow('not an http or https URL');
  });
});
