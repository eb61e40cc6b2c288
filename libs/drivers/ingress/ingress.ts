import { hash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { BYTES_PER_MB, isHostName, SECOND_MS } from '#platform';
import { Containers } from '../docker/containers.js';
import { Engine } from '../docker/engine.js';
import type { ExecResult } from '../docker/exec.js';
import { SYSTEM_IMAGE_PREFIX } from '../docker/images.js';
import { nameOf } from '../docker/labels.js';
import type { Owner } from '../docker/labels.js';
import { shellScript } from '../docker/scripts.js';
import { Sessions } from '../docker/sessions.js';
import { HostDaemons } from '../network/host-daemons.js';
import { seenFromDesktop } from '../network/relay.js';
import { ingressConfig, PEER_FILE, ROUTES_MAP, WANTED_FOLDER } from './ingress-config.js';
import type { IngressConfig } from './ingress-config.js';
import { checked, routesMapOf, VERSION_KEY } from './ingress-routes.js';
import type { IngressRoute } from './ingress-routes.js';

export const INGRESS_KIND = 'ingress';

const IMAGE = `${SYSTEM_IMAGE_PREFIX}haproxy`;
/** Enough for all connections to have full buffers, and for 10,000 certificates. */
const MEMORY_BYTES = 2048 * BYTES_PER_MB;
const ANSWER_TIMEOUT_MS = 5 * SECOND_MS;
const PROMPT = 'master> ';
const CERTIFICATE_FILES = new RegExp(`${WANTED_FOLDER}/certs/\\w+\\.pem`, 'g');
const startIngress = shellScript('ingress/scripts/start-ingress.sh');
const configureIngress = shellScript('ingress/scripts/configure-ingress.sh');

export interface IngressCertificate {
  /** The only name for which the certificate is served, whichever others it lists. */
  host: string;
  /** Changes whenever the certificate does. */
  digest: string;
}

export interface IngressSpec<Certificate extends IngressCertificate> {
  config: IngressConfig;
  routes: IngressRoute[];
  certificates: Certificate[];
  /** Gives the chain and the key of each. It is asked only for those that HAProxy lacks. */
  readPems(certificates: Certificate[]): Promise<Map<Certificate, string>>;
  /** The certificate and the key with which the hosts know each other. */
  peerPem: string;
}

export type IngressReport<Certificate> =
  | { is: 'starting' }
  | { is: 'failed'; error: string }
  /** `loaded` are the certificates that HAProxy lists as served. */
  | { is: 'serving'; version: string; loaded: Certificate[] };

/** A file is named by what it holds, so it is never changed. */
const fileOf = ({ host, digest }: IngressCertificate) =>
  `${WANTED_FOLDER}/certs/${hash('sha256', `${host} ${digest}`).slice(0, 24)}.pem`;

const filesIn = (text = '') => new Set(text.match(CERTIFICATE_FILES));

function errorOf({ stderr }: ExecResult): string {
  const [, cause, port] = /cannot bind socket \((.+?)\) for \[.*:(\d+)\]/.exec(stderr) ?? [];
  if (cause === 'Address already in use') return `Another program on the host uses port ${port}.`;
  if (cause) return `It cannot listen on port ${port}: ${cause}.`;
  return stderr.trim() || 'It did not answer in time.';
}

/** One HAProxy on each host's own network. It serves all domains, and restarts with no worker. */
@Injectable()
export class Ingress {
  constructor(
    private readonly engine: Engine,
    private readonly daemons: HostDaemons,
    private readonly containers: Containers,
    private readonly sessions: Sessions,
  ) {}

  async ensure<Certificate extends IngressCertificate>(
    owner: Owner,
    spec: IngressSpec<Certificate>,
  ): Promise<IngressReport<Certificate>> {
    const { certificates } = spec;
    const config = ingressConfig(await this.asSeenFromHost(spec.config));
    const routes = routesMapOf(spec.routes);
    const list = certificates.map((it) => `${fileOf(it)} ${checked(it.host, isHostName)}\n`);
    const version = hash('sha256', [config, routes, ...list].join());

    const present = filesIn(await this.ask(owner, 'show ssl cert'));
    const pems = await spec.readPems(certificates.filter((it) => !present.has(fileOf(it))));
    const daemon = {
      owner,
      image: IMAGE,
      cmd: startIngress(),
      files: {
        ...Object.fromEntries([...pems].map(([certificate, pem]) => [fileOf(certificate), pem])),
        [PEER_FILE]: spec.peerPem,
        [`${WANTED_FOLDER}/certificates.list`]: list.join(''),
        [`${WANTED_FOLDER}/routes.map`]: `${routes}${VERSION_KEY} version:${version}\n`,
        [`${WANTED_FOLDER}/haproxy.cfg`]: config,
      },
      hostConfig: {
        CapAdd: ['NET_BIND_SERVICE', 'SETUID', 'SETGID', 'KILL'],
        Memory: MEMORY_BYTES,
      },
    };
    const result =
      (await this.daemons.configure(daemon, configureIngress())) ??
      (await this.daemons.run(nameOf(owner), configureIngress()));
    if (!result) return { is: 'starting' };
    if (result.exitCode !== 0) return { is: 'failed', error: errorOf(result) };
    const served = filesIn(result.stdout);
    return { is: 'serving', version, loaded: certificates.filter((it) => served.has(fileOf(it))) };
  }

  /** The `version` of what HAProxy has loaded. Undefined if it does not answer. */
  async version(owner: Owner): Promise<string | undefined> {
    const answer = await this.ask(owner, `get map ${ROUTES_MAP} ${VERSION_KEY}`);
    return /value="version:(\w+)"/.exec(answer ?? '')?.[1];
  }

  async remove(owner: Owner): Promise<void> {
    const found = await this.containers.inspect(nameOf(owner));
    if (found) await this.containers.remove(found.id);
  }

  private async asSeenFromHost(config: IngressConfig): Promise<IngressConfig> {
    const { api } = config;
    if (!api || !(await this.engine.isDesktop())) return config;
    return { ...config, api: { ...api, addresses: api.addresses.map(seenFromDesktop) } };
  }

  /** Asks through the master process, since a worker's own socket would stay with it after a reload. */
  private ask(owner: Owner, command: string): Promise<string | undefined> {
    const session = {
      container: nameOf(owner),
      cmd: ['socat', '-t', '0', '-', 'UNIX-CONNECT:/dev/shm/master.sock'],
      greeting: 'prompt',
      isWholeAnswer: (text: string) =>
        text.endsWith(PROMPT) && text.replaceAll(PROMPT, '').trim() !== '',
      timeoutMs: ANSWER_TIMEOUT_MS,
    };
    return this.sessions.ask(session, `@1 ${command}`);
  }
}
