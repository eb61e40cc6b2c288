import http from 'node:http';
import https from 'node:https';
import type { Duplex } from 'node:stream';
import type Docker from 'dockerode';
import { SshTunnel } from './ssh-tunnel.js';
import type { SshLogin } from './ssh-tunnel.js';

/** Where an engine is, and the credentials for it. */
export interface EngineAddress {
  /** `unix://`, `npipe://`, `tcp://` or `ssh://`. */
  url: string;
  /** Without this, DOCKER_CERT_PATH and DOCKER_TLS_VERIFY apply, as for the docker command. */
  tls?: { ca: string; cert: string; key: string };
  ssh?: SshLogin;
}

function optionsOf({ url, tls, ssh }: EngineAddress): Docker.DockerOptions {
  const socketPath = /^(?:unix|npipe):\/\/(.*)/.exec(url)?.[1];
  if (socketPath) return { socketPath, host: undefined, protocol: 'http' };
  if (ssh) return { host: 'docker', port: 80, protocol: 'http' };
  const { hostname: host, port } = new URL(url);
  if (tls) return { host, port: port || 2376, protocol: 'https', ...tls };
  const isTls = process.env.DOCKER_TLS_VERIFY === '1' || port === '2376';
  return { host, port: port || 2375, protocol: isTls ? 'https' : 'http' };
}

/** The connections to one engine. An unreachable host closes none, so they are tracked here. */
export class EngineConnections {
  readonly options: Docker.DockerOptions;
  private readonly open = new Set<Duplex>();
  private readonly tunnel?: SshTunnel;

  constructor(address: EngineAddress) {
    const options = optionsOf(address);
    const agent = options.protocol === 'https' ? new https.Agent() : new http.Agent();
    const connect = agent.createConnection.bind(agent);
    this.tunnel = address.ssh && new SshTunnel(new URL(address.url), address.ssh);
    agent.createConnection = (target) => {
      const socket = this.tunnel?.connect() ?? (connect(target) as Duplex);
      this.open.add(socket);
      return socket.once('close', () => this.open.delete(socket));
    };
    this.options = { ...options, agent } as Docker.DockerOptions;
  }

  closeAll(): void {
    for (const socket of this.open) socket.destroy();
    this.tunnel?.close();
  }
}
