import { Duplex } from 'node:stream';
import type { Client, ClientChannel } from 'ssh2';
import { SECOND_MS } from '#platform';

const DEFAULT_SOCKET = '/var/run/docker.sock';
const KEEPALIVE_MS = 5 * SECOND_MS;

export interface SshLogin {
  privateKey: string;
  /** The server's public keys, in base64. The server must present one of them. */
  hostKeys: string[];
}

/**
 * A key starts with the name of its type. An RSA key signs with algorithms that have other names.
 */
function algorithmsOf(hostKey: string): string[] {
  const bytes = Buffer.from(hostKey, 'base64');
  const type = bytes.subarray(4, 4 + bytes.readUInt32BE()).toString();
  return type === 'ssh-rsa' ? ['rsa-sha2-512', 'rsa-sha2-256'] : [type];
}

/** Connections to a Docker socket, all forwarded over one SSH session as `ssh -L` does. */
export class SshTunnel {
  private session?: { ready: Promise<Client>; end: AbortController };

  constructor(
    private readonly url: URL,
    private readonly login: SshLogin,
  ) {}

  /**
   * Unlike a bare SSH channel, this stream ends as soon as it is destroyed, even if the host does
   * not answer.
   */
  connect(): Duplex {
    let channel: ClientChannel | undefined;
    const socket: Duplex = new Duplex({
      read: () => channel?.resume(),
      write: (chunk: Buffer, _encoding, written) =>
        void opened.then((it) => it?.write(chunk, written)),
      final: (ended) => void opened.then((it) => it?.end(ended)),
      destroy(error, destroyed) {
        void opened.then((it) => it?.resume().close());
        destroyed(error);
      },
    });
    const opened: Promise<ClientChannel | undefined> = this.openChannel().then(
      (it) => {
        it.on('data', (chunk: Buffer) => socket.push(chunk) || socket.destroyed || it.pause());
        it.on('end', () => socket.push(null)).on('error', (error: Error) => socket.destroy(error));
        return (channel = it);
      },
      (error: unknown) => void socket.destroy(error as Error),
    );
    return Object.assign(socket, { setTimeout: () => socket });
  }

  close(): void {
    this.session?.end.abort();
    this.session = undefined;
  }

  private async openChannel(): Promise<ClientChannel> {
    if (!this.session || this.session.end.signal.aborted) {
      const end = new AbortController();
      this.session = { end, ready: this.logIn(end) };
    }
    const client = await this.session.ready;
    const path = this.url.pathname.length > 1 ? this.url.pathname : DEFAULT_SOCKET;
    return new Promise((resolve, reject) => {
      client.openssh_forwardOutStreamLocal(decodeURIComponent(path), (error, channel) => {
        if (error) reject(new Error(`SSH did not open ${path}: ${error.message}`));
        else resolve(channel);
      });
    });
  }

  private async logIn(end: AbortController): Promise<Client> {
    const { default: ssh } = await import('ssh2');
    const { privateKey, hostKeys } = this.login;
    const client = new ssh.Client();
    end.signal.throwIfAborted();
    end.signal.addEventListener('abort', () => client.destroy());
    return new Promise((resolve, reject) => {
      const fail = (error: Error) => {
        reject(error);
        end.abort();
      };
      client
        .on('ready', () => resolve(client.setNoDelay()))
        .on('error', fail)
        .on('close', () => fail(new Error('The SSH session has ended')))
        .connect({
          host: this.url.hostname.replace(/^\[|\]$/g, ''),
          port: Number(this.url.port) || 22,
          username: decodeURIComponent(this.url.username),
          privateKey,
          algorithms: { serverHostKey: hostKeys.flatMap(algorithmsOf) as ['ssh-ed25519'] },
          hostVerifier: (key: Buffer) => hostKeys.includes(key.toString('base64')),
          keepaliveInterval: KEEPALIVE_MS,
        });
    });
  }
}
