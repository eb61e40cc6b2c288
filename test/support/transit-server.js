import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

const TOKEN = 'hvs.token-of-the-tests';
const fault = (status, ...errors) => [status, { errors }];

/**
 * The routes of the Transit engine that Cloudyard calls, as OpenBao's API reference gives them.
 * Like a real server whose token may create keys, it makes a missing key when asked to encrypt.
 */
class TransitServer {
  keys = new Map();
  requests = [];
  /** `up`, `sealed`, `silent` or `denying`. */
  state = 'up';
  #server = createServer((request, response) => void this.#serve(request, response));

  /** Resolves to the settings that name it. */
  async start() {
    await once(this.#server.listen(0, '127.0.0.1'), 'listening');
    return {
      CLOUDYARD_VAULT_URL: `http://127.0.0.1:${this.#server.address().port}`,
      CLOUDYARD_VAULT_TOKEN: TOKEN,
    };
  }

  stop() {
    this.#server.close().closeAllConnections();
  }

  addKey(name, traits) {
    this.keys.set(name, { versions: [randomBytes(32)], traits });
    return name;
  }

  rotate(name) {
    this.keys.get(name).versions.push(randomBytes(32));
  }

  decrypt(name, ciphertext) {
    const [, { data }] = decrypt(this.keys.get(name), ciphertext);
    return Buffer.from(data.plaintext, 'base64');
  }

  async #serve(request, response) {
    const body = JSON.parse((await text(request)) || '{}');
    this.requests.push(`${request.method} ${request.url}`);
    await this.onRequest?.();
    if (this.state === 'silent') return;
    const [status, answer] = this.#answer(request, body);
    response.writeHead(status, { 'Content-Type': 'application/json' }).end(JSON.stringify(answer));
  }

  #answer({ method, url, headers }, { plaintext, ciphertext }) {
    if (this.state === 'sealed') return fault(503, 'Vault is sealed');
    if (this.state === 'denying' || headers['x-vault-token'] !== TOKEN) {
      return fault(403, 'permission denied');
    }
    const [, action, name] = /^\/v1\/transit\/(\w+)\/([^/]+)$/.exec(url) ?? [];
    const route = `${method} ${action}`;
    if (route === 'POST encrypt' && !this.keys.has(name)) this.addKey(name);
    const key = this.keys.get(name);
    if (route === 'POST encrypt') return encrypt(key, plaintext);
    if (route === 'POST decrypt') {
      return key ? decrypt(key, ciphertext) : fault(400, 'encryption key not found');
    }
    if (route !== 'GET keys' || !key) return fault(404);
    const usual = { type: 'aes256-gcm96', derived: false, supports_encryption: true };
    return [200, { data: { name, ...usual, ...key.traits } }];
  }
}

function encrypt({ versions }, plaintext) {
  const nonce = randomBytes(12);
  const cipher = createCipheriv('aes-256-gcm', versions.at(-1), nonce);
  const parts = [nonce, cipher.update(plaintext, 'base64'), cipher.final(), cipher.getAuthTag()];
  const ciphertext = `vault:v${versions.length}:${Buffer.concat(parts).toString('base64')}`;
  return [200, { data: { ciphertext } }];
}

function decrypt({ versions }, ciphertext) {
  try {
    const [, version, encoded] = /^vault:v(\d+):(.+)$/.exec(ciphertext);
    const bytes = Buffer.from(encoded, 'base64');
    const cipher = createDecipheriv('aes-256-gcm', versions[version - 1], bytes.subarray(0, 12));
    cipher.setAuthTag(bytes.subarray(-16));
    const plain = Buffer.concat([cipher.update(bytes.subarray(12, -16)), cipher.final()]);
    return [200, { data: { plaintext: plain.toString('base64') } }];
  } catch {
    return fault(400, 'cipher: message authentication failed');
  }
}

/** A server for the tests of one file. Call it before `useCloud`, and give that the `env`. */
export function useTransit(env = {}) {
  const transit = Object.assign(new TransitServer(), { env });
  beforeAll(async () => Object.assign(env, await transit.start()));
  afterEach(() => void (transit.state = 'up'));
  afterAll(() => transit.stop());
  return transit;
}
