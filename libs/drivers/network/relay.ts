import { Injectable } from '@nestjs/common';
import { BYTES_PER_MB, Installation, SECOND_MS, VPC_API_ADDRESS } from '#platform';
import { resourcesOf } from '../docker/container-spec.js';
import { Containers } from '../docker/containers.js';
import { Engine } from '../docker/engine.js';
import { Exec } from '../docker/exec.js';
import { Images, SYSTEM_IMAGE_PREFIX } from '../docker/images.js';
import { Labels, nameOf } from '../docker/labels.js';
import type { Owner } from '../docker/labels.js';
import { shellScript } from '../docker/scripts.js';
import { CONFIG_FILE, NOBODY } from '../haproxy/haproxy-config.js';
import { relayPortOf } from './firewall-rules.js';

const IMAGE = `${SYSTEM_IMAGE_PREFIX}haproxy`;
const LIMITS = { cpus: 1, memoryBytes: 512 * BYTES_PER_MB };
const RELOAD_TIMEOUT_MS = 10 * SECOND_MS;
const LOADED_COPY = '/tmp/loaded.cfg';
const startRelay = shellScript('network/scripts/start-relay.sh');
const reloadRelay = shellScript('network/scripts/reload-relay.sh');

/**
 * The Host header tells the api that a request comes from a VPC. The health check makes sure that
 * an address has not been taken over by another program. `transparent` lets HAProxy bind before the
 * firewall has added the address.
 */
const configOf = (port: number, installationId: string, apis: string[]) => `global
  maxconn 8000
  nbthread 1
  max-spread-checks 1ms
  uid ${NOBODY}
  gid ${NOBODY}

listen api
  mode http
  bind ${VPC_API_ADDRESS}:${port} transparent
  timeout connect 2s
  timeout http-request 10s
  timeout client 130s
  timeout server 130s
  stick-table type ip size 100k expire 1m store conn_cur
  tcp-request connection track-sc0 src
  tcp-request connection reject if { sc0_conn_cur gt 1000 }
  http-request deny unless { req.fhdr(host) -m str ${VPC_API_ADDRESS} ${VPC_API_ADDRESS}:80 }
  http-request del-header x-forwarded- -m beg
  option forwardfor
  option abortonclose
  option redispatch 1
  option httpchk
  http-check send meth GET uri /health/live ver HTTP/1.1 hdr Host localhost
  http-check expect hdr name x-cloudyard-installation value ${installationId}
  default-server check inter 1s rise 1 fall 2 init-addr libc,none
${apis.map((address, at) => `  server api${at} ${address}\n`).join('')}`;

/** Inside Docker Desktop's virtual machine, the user's own loopback has this name. */
export const seenFromDesktop = (api: string): string =>
  api.replace(/^(127\.[\d.]+|localhost|::1)(?=:\d+$)/, 'host.docker.internal');

/** One HAProxy on the host's network, which passes requests from VPCs on to the api processes. */
@Injectable()
export class Relay {
  constructor(
    private readonly engine: Engine,
    private readonly containers: Containers,
    private readonly images: Images,
    private readonly exec: Exec,
    private readonly labels: Labels,
    private readonly installation: Installation,
  ) {}

  /**
   * Resolves to whether the relay was already running.
   * @param apis are each `host:port`, as the host sees it.
   */
  async ensure(owner: Owner, apis: string[]): Promise<boolean> {
    const found = await this.containers.inspect(nameOf(owner));
    const id = found?.id ?? (await this.create(owner));
    if (!id) return false;
    const servers = (await this.engine.isDesktop()) ? apis.map(seenFromDesktop) : apis;
    const config = configOf(relayPortOf(this.labels.bridgePrefix), this.installation.id, servers);
    await this.containers.write(id, { [CONFIG_FILE]: config });
    if (found?.phase === 'running') {
      const reload = reloadRelay(CONFIG_FILE, LOADED_COPY);
      return (await this.exec.run(id, reload, RELOAD_TIMEOUT_MS)).exitCode === 0;
    }
    if (found?.phase === 'paused') await this.containers.resume(id);
    else if (found?.phase !== 'restarting') await this.containers.start(id);
    return false;
  }

  private async create(owner: Owner): Promise<string | undefined> {
    await this.images.assertPresent(IMAGE);
    return this.containers.createAs(owner, {
      Image: IMAGE,
      Cmd: startRelay(CONFIG_FILE, LOADED_COPY),
      HostConfig: {
        ...resourcesOf(LIMITS),
        NetworkMode: 'host',
        RestartPolicy: { Name: 'unless-stopped' },
        Init: true,
        CapDrop: ['ALL'],
        CapAdd: ['SETUID', 'SETGID', 'KILL'],
        SecurityOpt: ['no-new-privileges'],
        LogConfig: { Type: 'json-file', Config: { 'max-size': '1m' } },
      },
    });
  }
}
