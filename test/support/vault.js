import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { freePort } from '#dist/apps/cli/src/local/index.js';
import { vaultProgram } from './vault-program.js';
import { eventually } from './wait.js';

export const hasVault = Boolean(vaultProgram());

export const vaultTest = (name, body) =>
  hasVault ? test(name, body) : test.skip(`${name} (needs vault, or micromamba to fetch it)`, body);

/** Cloudyard's token has the policy that a page of the docs gives, and no other. */
const policyIn = (page) => /```hcl\n([^`]+)```/.exec(readFileSync(`docs/operating/${page}.md`))[1];

/** A real Vault. Cloudyard reaches it through a proxy, which can hold requests and their answers. */
class Vault {
  requests = [];
  /** Both are awaited, and are given `{ method, url, body }`. */
  onRequest;
  onAnswer;
  #root = randomUUID();
  #proxy = createServer((request, response) => {
    this.#relay(request, response).catch((error) => response.destroy(error));
  });

  /** Resolves to the settings that name it. */
  async start(page) {
    this.address = `127.0.0.1:${await freePort()}`;
    const options = [`-dev-listen-address=${this.address}`, `-dev-root-token-id=${this.#root}`];
    this.child = spawn(vaultProgram(), ['server', '-dev', '-dev-no-store-token', ...options], {
      env: { HOME: process.env.CLOUDYARD_TEST_FOLDER },
    });
    let output = '';
    for (const it of [this.child.stdout, this.child.stderr]) it.on('data', (x) => (output += x));
    this.unsealKey = await eventually(() => /Unseal Key: (\S+)\n/.exec(output)?.[1] ?? false);
    await eventually(() => this.asRoot('GET', 'secret/config'));
    await this.asRoot('POST', 'sys/mounts/transit', { type: 'transit' });
    this.policy = policyIn(page);
    await this.allow();
    const token = { policies: ['cloudyard'], no_default_policy: true };
    const { auth } = await this.asRoot('POST', 'auth/token/create', token);
    await once(this.#proxy.listen(0, '127.0.0.1'), 'listening');
    return {
      CLOUDYARD_VAULT_URL: `http://127.0.0.1:${this.#proxy.address().port}`,
      CLOUDYARD_VAULT_TOKEN: auth.client_token,
    };
  }

  async stop() {
    this.#proxy.close().closeAllConnections();
    this.child.kill('SIGKILL');
    await once(this.child, 'close');
  }

  /** Resolves to the answer's body, or to undefined for a 404. */
  async asRoot(method, path, body) {
    const { status, answer } = await this.#send(
      method,
      `/v1/${path}`,
      this.#root,
      JSON.stringify(body),
    );
    if (status === 404 && method === 'GET') return undefined;
    if (status >= 400) throw new Error(`Vault answered ${status} to ${method} ${path}: ${answer}`);
    return JSON.parse(answer || '{}');
  }

  seal = () => this.asRoot('POST', 'sys/seal');
  silence = () => void (this.onRequest = () => new Promise(() => undefined));
  deny = () => this.allow('path "nothing" { capabilities = ["read"] }');
  allow = (policy = this.policy) => this.asRoot('POST', 'sys/policies/acl/cloudyard', { policy });

  /** Ends whatever fault a test has caused. */
  async recover() {
    this.onRequest = this.onAnswer = undefined;
    await this.asRoot('POST', 'sys/unseal', { key: this.unsealKey });
    await eventually(() => this.allow());
  }

  async addKey(name, traits = {}) {
    await this.asRoot('POST', `transit/keys/${name}`, traits);
    return name;
  }

  async deleteKey(name) {
    await this.asRoot('POST', `transit/keys/${name}/config`, { deletion_allowed: true });
    await this.asRoot('DELETE', `transit/keys/${name}`);
  }

  async decrypt(name, ciphertext) {
    const { data } = await this.asRoot('POST', `transit/decrypt/${name}`, { ciphertext });
    return Buffer.from(data.plaintext, 'base64');
  }

  /** Reads a `credential_path` with Vault's API. Resolves to `{ data, metadata }`, if it has an entry. */
  async entryAt(path) {
    return (await this.asRoot('GET', path.replace('/', '/data/')))?.data;
  }

  async #send(method, url, token, body) {
    const headers = { 'X-Vault-Token': token };
    const response = await fetch(`http://${this.address}${url}`, { method, headers, body });
    return { status: response.status, answer: await response.text() };
  }

  async #relay(request, response) {
    const { method, url, headers } = request;
    const body = (await text(request)) || undefined;
    this.requests.push(`${method} ${url}`);
    await this.onRequest?.({ method, url, body });
    const { status, answer } = await this.#send(method, url, headers['x-vault-token'], body);
    await this.onAnswer?.({ method, url, body, status });
    response.writeHead(status, { 'Content-Type': 'application/json' }).end(answer);
  }
}

/**
 * A Vault for the tests of one file. Call it before `useCloud`, and give that the `env`.
 * @param page is the one in docs/operating that has the token's policy.
 */
export function useVault(page, env = {}) {
  const vault = Object.assign(new Vault(), { env });
  if (!hasVault) return vault;
  beforeAll(async () => Object.assign(env, await vault.start(page)));
  afterEach(() => vault.recover());
  afterAll(() => vault.stop());
  return vault;
}
