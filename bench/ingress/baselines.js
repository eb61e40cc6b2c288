// What the ingress is compared with. Each ends TLS on loopback, and passes requests to one address.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { freePort } from '#dist/apps/cli/src/local/index.js';
import { selfSigned } from '../../test/support/acme.js';
import { Visitor } from '../../test/support/domains.js';
import { eventually, scratch } from '../../test/support/index.js';

const CADDY_START_MS = 300_000;

/** The same HAProxy as the ingress's, with one certificate and no rule. */
export async function bareHaproxy(cloud, host, upstream) {
  const port = await freePort();
  const { certificate, private_key: key } = selfSigned(`DNS:${host}`);
  const config = `defaults
  mode http
  timeout connect 5s
  timeout client 1m
  timeout server 1m
listen bare
  bind 127.0.0.1:${port} ssl crt /tmp/site.pem alpn h2,http/1.1
  server app ${upstream}`;
  const start =
    'echo "$PEM" >/tmp/site.pem; echo "$CONFIG" >/tmp/cfg; exec haproxy -db -f /tmp/cfg';
  const container = await cloud.docker.createContainer({
    Image: 'cloudyard/haproxy',
    Env: [`CONFIG=${config}`, `PEM=${certificate}${key}`],
    Cmd: ['sh', '-c', start],
    HostConfig: { NetworkMode: 'host' },
  });
  await container.start();
  await eventually(() => new Visitor({ ca: certificate }).text(`https://${host}:${port}`));
  return { port, stop: () => container.remove({ force: true }) };
}

/** Caddy with its own authority, and one route for all the hosts, which is its quickest. */
export async function caddy(hosts, upstream) {
  const [folder, port, admin] = [scratch(), await freePort(), `127.0.0.1:${await freePort()}`];
  const handle = [{ handler: 'reverse_proxy', upstreams: [{ dial: upstream }] }];
  const server = {
    listen: [`127.0.0.1:${port}`],
    protocols: ['h1', 'h2'],
    automatic_https: { disable_redirects: true },
    routes: [{ match: [{ host: hosts }], handle }],
  };
  const apps = {
    http: { servers: { sites: server } },
    tls: { automation: { policies: [{ issuers: [{ module: 'internal' }] }] } },
    pki: { certificate_authorities: { local: { install_trust: false } } },
  };
  const storage = { module: 'file_system', root: folder.file('storage') };
  const file = folder.file('caddy.json');
  writeFileSync(file, JSON.stringify({ admin: { listen: admin }, storage, apps }));
  const env = { PATH: process.env.PATH, HOME: folder.path };
  const child = spawn('caddy', ['run', '--config', file], { env, stdio: 'ignore' });
  const stop = () => child.kill() && once(child, 'exit');

  const root = folder.file('storage/pki/authorities/local/root.crt');
  const visitor = new Visitor({ ca: await eventually(() => readFileSync(root, 'utf8')) });
  for (const host of hosts) {
    await eventually(() => visitor.text(`https://${host}:${port}`), { withinMs: CADDY_START_MS });
  }
  const admins = new Visitor({});
  const add = (host) =>
    admins.text(`http://${admin}/config/apps/http/servers/sites/routes/0/match/0/host`, {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify(host),
      timeoutMs: CADDY_START_MS,
    });
  return { port, visitor, add, stop };
}
