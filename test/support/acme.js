// A DNS server and an ACME authority of the test's own, both on loopback.
import { execFileSync, spawn } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import packets from 'dns-packet';
import { HTTP_PORT, Visitor } from './domains.js';
import { eventually, scratch } from './index.js';

const [DNS_PORT, ACME_PORT, MANAGEMENT_PORT] = [15_353, 14_000, 14_001];
const NO_SUCH_NAME = 3;
const P256 = ['ec', '-pkeyopt', 'ec_paramgen_curve:P-256'];

export const DNS_SERVER = `127.0.0.1:${DNS_PORT}`;
export const ACME_URL = `https://127.0.0.1:${ACME_PORT}/dir`;

/** `addresses` and `texts` are by name. It leaves a question about a name in `ignored` unanswered. */
export class DnsServer {
  addresses = new Map();
  texts = new Map();
  ignored = new Set();
  #socket = createSocket('udp4');

  async start() {
    this.#socket.on('message', (message, { address, port }) => {
      const { id, questions } = packets.decode(message);
      const [{ name, type }] = questions;
      if (this.ignored.has(name)) return;
      const data = { A: this.addresses, TXT: this.texts }[type]?.get(name);
      const isKnown = this.addresses.has(name) || this.texts.has(name);
      const flags = packets.RECURSION_AVAILABLE | (isKnown ? 0 : NO_SUCH_NAME);
      const answers = data ? [{ name, type, data }] : [];
      const answer = packets.encode({ type: 'response', id, flags, questions, answers });
      this.#socket.send(answer, port, address);
    });
    await once(this.#socket.bind(DNS_PORT, '127.0.0.1'), 'listening');
  }

  stop() {
    this.#socket.close();
  }
}

/** A certificate from OpenSSL, as a user might bring one. @param names such as `DNS:a.test`. */
export function selfSigned(names, { newKey = P256, more = [], days = 30 } = {}) {
  const folder = scratch();
  const files = { cert: folder.file('cert.pem'), key: folder.file('key.pem') };
  const request = [
    'req',
    '-x509',
    '-nodes',
    '-days',
    String(days),
    '-subj',
    '/CN=Test',
    '-newkey',
    ...newKey,
  ];
  const output = ['-addext', `subjectAltName=${names}`, '-out', files.cert, '-keyout', files.key];
  execFileSync('openssl', [...request, ...output, ...more], { stdio: 'pipe' });
  const read = (file) => readFileSync(file, 'utf8');
  return { files, certificate: read(files.cert), private_key: read(files.key) };
}

/** Debian's pebble, which checks every challenge against the ingress. */
export class Pebble {
  tls = selfSigned('IP:127.0.0.1');
  /** For a `Cloud` that orders from it. */
  env = { CLOUDYARD_ACME_URL: ACME_URL, NODE_EXTRA_CA_CERTS: this.tls.files.cert };

  async start() {
    const config = scratch().file('pebble.json');
    const pebble = {
      listenAddress: `127.0.0.1:${ACME_PORT}`,
      managementListenAddress: `127.0.0.1:${MANAGEMENT_PORT}`,
      certificate: this.tls.files.cert,
      privateKey: this.tls.files.key,
      httpPort: HTTP_PORT,
    };
    writeFileSync(config, JSON.stringify({ pebble }));
    this.child = spawn('pebble', ['-config', config, '-dnsserver', DNS_SERVER], {
      env: { PATH: process.env.PATH, PEBBLE_VA_NOSLEEP: '1', PEBBLE_AUTHZREUSE: '0' },
      stdio: 'ignore',
    });
    const client = new Visitor({ ca: this.tls.certificate });
    /** The authority that its certificates lead to, which is new at each start. */
    this.root = await eventually(() => client.text(`https://127.0.0.1:${MANAGEMENT_PORT}/roots/0`));
  }

  async stop() {
    if (this.child?.kill()) await once(this.child, 'exit');
  }
}
