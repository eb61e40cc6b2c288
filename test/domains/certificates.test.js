import { once } from 'node:events';
import { createServer } from 'node:https';
import { ACME_URL, DNS_SERVER, DnsServer, Pebble, selfSigned } from '../support/acme.js';
import { Terminal } from '../support/command.js';
import { INGRESS_ENV, ingressOf, newDomain, Visitor, visitorOf } from '../support/domains.js';
import { Cloud, eventually, longTest, refusal, until, WAIT } from '../support/index.js';
import { isSandboxed } from '../support/sandbox.js';
import { addTarget, launchServer, newBalancer } from '../support/traffic.js';

const HEALTHY = { health: 'healthy', settled: true };
const cloud = new Cloud();
const dns = new DnsServer();
let pebble, user, rival, lb, rivalsLb, shop, visitor, publicVisitor;

const tryDomain = (who, host, fields) =>
  who.try.post('/domains', { host, load_balancer_id: 'front', ...fields }, WAIT);
const renew = ({ id }) => user.post(`/domains/${id}/renew`, undefined, WAIT);
const prove = (name, { tenantId }) =>
  dns.texts.set(`_cloudyard.${name}`, `cloudyard-tenant=${tenantId}`);
const conflict = (text) => ({ status: 409, message: expect.stringContaining(text) });

(isSandboxed ? describe : describe.skip)(
  'with an ACME authority (needs root on Debian, for pebble)',
  () => {
    beforeAll(async () => {
      pebble = new Pebble();
      const names = { CLOUDYARD_APPS_DOMAIN: 'apps.test', CLOUDYARD_HOSTNAMES: 's3.apps.test' };
      const env = { ...INGRESS_ENV, ...pebble.env, ...names, CLOUDYARD_DNS_SERVERS: DNS_SERVER };
      await Promise.all([dns.start(), pebble.start(), cloud.start({ env })]);
      [user, rival] = [await cloud.newUser(), await cloud.newUser()];
      const server = await launchServer(user, 'a');
      [lb, rivalsLb] = await Promise.all(
        [user, rival].map((it) => newBalancer(it, { name: 'front' })),
      );
      await addTarget(user, lb, server);
      visitor = await visitorOf(cloud);
      publicVisitor = new Visitor({ ca: pebble.root });
    });
    afterAll(() => Promise.all([cloud.stop(), pebble.stop(), dns.stop()]));
    afterEach(() => expect(cloud.errorsLogged()).toEqual([]));

    test('a host needs a TXT record, and then gets its certificate from the authority', async () => {
      const record = {
        name: '_cloudyard.shop.example.test',
        value: `cloudyard-tenant=${user.tenantId}`,
      };
      expect(refusal(await tryDomain(user, 'shop.example.test'))).toMatchObject({
        status: 403,
        message: expect.stringContaining(`${record.name} with the value ${record.value}`),
        details: { txt_record: record },
      });
      prove('example.test', user);
      expect(refusal(await tryDomain(rival, 'shop.example.test'))).toMatchObject({
        status: 403,
        message: expect.stringContaining('_cloudyard.example.test names another tenant'),
      });

      dns.addresses.set('shop.example.test', '127.0.0.1');
      shop = await newDomain(user, '\uFEFF Shop.Example.TEST. \r\n', lb);
      expect(shop).toMatchObject({
        name: 'shop.example.test',
        observed: { ...HEALTHY, certificate: { source: 'acme' } },
      });
      expect(await publicVisitor.text(shop.url)).toBe('a');
      const stored = JSON.stringify(
        await cloud.sql("SELECT encode(sealed_key, 'escape'), chain FROM host_names"),
      );
      expect(stored).not.toContain('PRIVATE KEY');
    });

    test("a host, with all its paths, is one tenant's, and the API's names are nobody's", async () => {
      prove('shop.example.test', rival);
      const path = await tryDomain(rival, 'shop.example.test', { path_prefix: '/login' });
      expect(refusal(path)).toMatchObject(conflict('belongs to another tenant'));
      expect(refusal(await tryDomain(user, 'shop.example.test'))).toMatchObject(conflict('exists'));
      expect(refusal(await tryDomain(user, 'S3.apps.test'))).toMatchObject(conflict('reserved'));

      const race = await Promise.all(
        [user, rival].map((who, n) => tryDomain(who, 'first.localhost', { path_prefix: `/${n}` })),
      );
      expect(race.map(({ status }) => status).sort()).toEqual([201, 409]);
    });

    test('text that is no host or path is refused, and reaches no ingress', async () => {
      const refusals = [
        [{ host: 'https://a.localhost/' }, 'without a scheme'],
        [{ host: '*.a.localhost' }, 'wildcard'],
        [{ host: '10.0.0.1' }, 'not the address'],
        [{ host: 'localhost' }, 'DNS name'],
        [{ host: 'a.localhost\n  bind' }, 'control characters'],
        [{ host: 'a b.localhost' }, 'DNS name'],
        [{ host: `${'a'.repeat(64)}.localhost` }, 'DNS name'],
        [{ path_prefix: '/a; show map' }, 'path such as /api'],
        [{ path_prefix: '/a/../b' }, 'path such as /api'],
        [{ path_prefix: '/.well-known/acme-challenge/x' }, 'proves domains'],
      ];
      for (const [fields, text] of refusals) {
        const expected = { status: 400, message: expect.stringContaining(text) };
        expect(refusal(await tryDomain(user, 'a.localhost', fields))).toMatchObject(expected);
      }
      const international = await newDomain(user, 'Bücher.localhost', lb);
      expect(international.host).toBe('xn--bcher-kva.localhost');
      expect(await visitor.text(international.url)).toBe('a');
    });

    test('a renewal fails no request, and a failed one leaves the present certificate', async () => {
      const load = publicVisitor.steadyLoad(shop.url);
      const renewed = await renew(shop).finally(load.stop);
      let { fingerprint } = renewed.observed.certificate;
      expect([load.failures, load.answered > 0]).toEqual([[], true]);
      expect(fingerprint).not.toBe(shop.observed.certificate.fingerprint);

      dns.addresses.set('shop.example.test', '127.0.0.2');
      let { observed } = await renew(shop);
      // An authority may reuse an authorization, and then makes no challenge that could fail.
      for (let tries = 1; tries < 3 && observed.certificate.fingerprint !== fingerprint; tries++) {
        fingerprint = observed.certificate.fingerprint;
        ({ observed } = await renew(shop));
      }
      expect(observed).toMatchObject({
        health: 'degraded',
        settled: true,
        error: expect.stringMatching(
          /gave no certificate \(.*refused.*reach shop.example.test on port 80/,
        ),
        certificate: { fingerprint },
      });
      expect((await publicVisitor.request(shop.url)).certificate.fingerprint256).toBe(fingerprint);
    });

    longTest(
      "failed orders back off, stay within the authority's limit, and succeed later",
      async () => {
        const failures = () => cloud.sql("SELECT FROM certificate_orders WHERE outcome = 'failed'");
        await cloud.sql('UPDATE host_names SET renews_at = now() WHERE host = $1', [shop.host]);
        const [{ id }] = await cloud.sql('SELECT id FROM host_names WHERE host = $1', [shop.host]);
        const makeDue = () =>
          cloud.sql('UPDATE job_executions SET due_at = now() WHERE resource_id = $1', [id]);
        await makeDue();
        await cloud.idle(id);
        expect(await failures()).toHaveLength(1);

        for (let more = 0; more < 4; more++) {
          expect((await renew(shop)).observed.error).toContain('refused');
        }
        expect(refusal(await user.try.post(`/domains/${shop.id}/renew`))).toMatchObject({
          status: 429,
          message: expect.stringContaining('5 failed orders for this host in an hour'),
        });

        dns.addresses.set('shop.example.test', '127.0.0.1');
        await cloud.sql("UPDATE certificate_orders SET placed_at = placed_at - interval '1 day'");
        await makeDue();
        const { observed } = await until(user, `/domains/${shop.id}`, { observed: HEALTHY });
        const { certificate } = await publicVisitor.request(shop.url);
        expect([observed.error, observed.certificate.fingerprint]).toEqual([
          undefined,
          certificate.fingerprint256,
        ]);
      },
    );

    longTest(
      'a name under the apps domain serves at once, whether or not the authority reaches it',
      async () => {
        const hidden = await newDomain(user, 'hidden.apps.test', lb);
        expect(hidden.observed).toMatchObject({
          ...HEALTHY,
          certificate: { source: 'installation' },
        });
        const error = expect.stringContaining('gave no certificate');
        await until(user, `/domains/${hidden.id}`, { observed: { ...HEALTHY, error } });
        expect(await visitor.text(hidden.url)).toBe('a');

        dns.addresses.set('open.apps.test', '127.0.0.1');
        const open = await newDomain(user, 'open.apps.test', lb);
        expect(await eventually(() => publicVisitor.text(open.url))).toBe('a');
      },
    );

    longTest(
      "an operator's grant stands in for DNS, and DNS that does not answer proves nothing",
      async () => {
        dns.ignored.add('_cloudyard.silent.example.test');
        expect(refusal(await tryDomain(user, 'silent.example.test'))).toMatchObject({
          status: 403,
          message: expect.stringContaining('could not be looked up'),
        });

        const terminal = new Terminal(cloud.operator);
        await terminal.run(`domain-grant create --host corp.test --tenant-id ${rival.tenantId}`);
        expect(refusal(await tryDomain(user, 'a.corp.test'))).toMatchObject(
          conflict('another tenant'),
        );
        expect((await tryDomain(rival, 'notcorp.test')).status).toBe(403);
        expect((await tryDomain(rival, 'a.corp.test')).status).toBe(201);
        await cloud.operator.delete('/admin/domain-grants/corp.test');
        expect((await tryDomain(rival, 'b.corp.test')).status).toBe(403);
      },
    );

    test("an uploaded certificate is served for its domain's host, and for no other that it lists", async () => {
      const domain = await newDomain(rival, 'rival.localhost', rivalsLb);
      const path = `/domains/${domain.id}/certificate`;
      const names = 'DNS:rival.localhost,DNS:shop.example.test,DNS:free.localhost';
      const { certificate, private_key } = selfSigned(names, { newKey: ['rsa:2048'] });
      const asSaved = (pem) => `\uFEFF${pem.replaceAll('\n', ' \r\n')}`;
      const body = { certificate: asSaved(certificate), private_key: asSaved(private_key) };
      expect((await rival.put(path, body, WAIT)).observed).toMatchObject({
        ...HEALTHY,
        certificate: { source: 'uploaded', issuer: 'CN=Test' },
      });
      const trusting = new Visitor({ ca: certificate });
      expect((await trusting.request(domain.url)).certificate.subject.CN).toBe('Test');
      await expect(trusting.request(shop.url)).rejects.toThrow(/issuer/);
      await expect(trusting.request(domain.url.replace('rival', 'free'))).rejects.toThrow(/alert/);

      const other = selfSigned('DNS:other.localhost');
      const refused = await rival.try.put(path, { certificate: other.certificate, private_key });
      expect(refusal(refused)).toMatchObject({
        status: 400,
        message: expect.stringContaining('not the key'),
      });
      expect(refusal(await rival.try.post(`/domains/${domain.id}/renew`))).toMatchObject(
        conflict('uploaded'),
      );
      await rival.delete(path, undefined, WAIT);
      expect((await visitor.request(domain.url)).certificate.issuer.CN).toMatch(/^Cloudyard/);
    });

    longTest(
      'a certificate that HAProxy refuses is reported, and keeps no other domain from a restart',
      async () => {
        const domain = await newDomain(user, 'damaged.localhost', lb);
        const wrongKey = selfSigned('DNS:damaged.localhost').certificate;
        await cloud.sql("UPDATE host_names SET chain = $1, digest = 'damaged' WHERE host = $2", [
          wrongKey,
          domain.host,
        ]);
        const { observed } = await user.patch(
          `/domains/${domain.id}`,
          { load_balancer_id: lb.id },
          WAIT,
        );
        expect(observed.error).toContain('did not accept the certificate');
        await (await ingressOf(cloud)).restart({ t: 0 });
        expect(await eventually(() => publicVisitor.text(shop.url))).toBe('a');
        expect(await visitor.text(domain.url)).toBe('a');
        expect((await renew(domain)).observed).toMatchObject(HEALTHY);
      },
    );

    longTest('an authority that asks for a pause gets one', async () => {
      await pebble.stop();
      let requests = 0;
      const tls = { cert: pebble.tls.certificate, key: pebble.tls.private_key };
      const busy = createServer(tls, (_request, response) => {
        requests++;
        response
          .writeHead(429, { 'retry-after': '7200' })
          .end('{"detail":"too many certificates"}');
      });
      await once(busy.listen(new URL(ACME_URL).port, '127.0.0.1'), 'listening');
      try {
        const { observed } = await renew(shop);
        expect(observed.error).toMatch(/too many certificates.*pause until/);
        const { status, details } = refusal(await user.try.post(`/domains/${shop.id}/renew`));
        expect([status, details.retry_after_seconds > 7000, requests]).toEqual([429, true, 1]);
      } finally {
        busy.close().closeAllConnections();
      }
    });
  },
);
