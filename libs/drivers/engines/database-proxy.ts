import { Injectable } from '@nestjs/common';
import type { DatabaseEngineName } from '#engines';
import { Containers } from '../docker/containers.js';
import {
  BACKEND,
  CONFIG_FILE,
  FRONTEND,
  NOBODY,
  serverName,
  SOCKET,
} from '../haproxy/haproxy-config.js';
import { RUNTIME_COMMANDS } from '../haproxy/haproxy-runtime.js';
import type { ServerState } from '../haproxy/haproxy-runtime.js';
import { Haproxy } from '../haproxy/haproxy.js';
import {
  electedRoutingOf,
  electedCommandsFor,
  leadsOnlyToPrimary,
} from './mongodb/mongodb-proxy.js';

/** Slot 0 carries all traffic. Each of the other slots only health-checks one server. */
const SLOTS = 8;

/**
 * The kernel accepts connections even for a frozen server, so a check waits for the server's first
 * reply. PostgreSQL is asked for GSSAPI encryption, and may say yes or no. Asked for TLS, it would log
 * each handshake that the check then leaves unfinished.
 */
const CHECKS = {
  postgres: ['send-binary 0000000804d21630', 'expect rstring ^[GN]'],
  mysql: ['expect rstring .'],
};

export interface DatabaseProxySpec {
  engine: DatabaseEngineName;
  port: number;
  primary: string;
  /** The addresses of the servers to health-check. */
  watched: string[];
}

const slotsOf = ({ primary, watched }: DatabaseProxySpec) =>
  Array.from({ length: SLOTS }, (_, slot) => (slot === 0 ? primary : watched[slot - 1]));

function routingOf(spec: DatabaseProxySpec): string {
  if (spec.engine === 'mongodb') return electedRoutingOf(spec, SLOTS);
  const servers = slotsOf(spec).map((address, slot) => {
    const where = address ? `${address}:${spec.port}` : `127.0.0.1:${spec.port} disabled`;
    return `  server ${serverName(slot)} ${where} ${slot === 0 ? '' : 'weight 0 check'}`;
  });
  return `  default_backend ${BACKEND}

backend ${BACKEND}
  option tcp-check
${['connect linger', ...CHECKS[spec.engine]].map((step) => `  tcp-check ${step}`).join('\n')}
  default-server inter 1s fastinter 250ms downinter 250ms fall 2 rise 1
${servers.join('\n')}
`;
}

function configOf(spec: DatabaseProxySpec): string {
  return `global
  nbthread 1
  maxconn 4000
  max-spread-checks 1ms
  uid ${NOBODY}
  gid ${NOBODY}
  stats socket ${SOCKET} level admin

defaults
  mode tcp
  option tcpka
  retries 0
  timeout connect 2s
  timeout check 2s
  timeout client 7d
  timeout server 7d

frontend ${FRONTEND}
  bind :${spec.port}
${routingOf(spec)}`;
}

function commandsFor(spec: DatabaseProxySpec, servers: ServerState[]): string[] {
  if (spec.engine === 'mongodb') return electedCommandsFor(spec, servers);
  return slotsOf(spec).flatMap((address, slot) => {
    const current = servers[slot];
    if (address === (current?.isEnabled ? current.address : undefined)) return [];
    if (!address) return RUNTIME_COMMANDS.drain(slot);
    const steps = ['state maint', `addr ${address}`, 'state ready'];
    const move = steps.map((step) => `set server ${BACKEND}/${serverName(slot)} ${step}`);
    return [...move, RUNTIME_COMMANDS.shutdownSessions(slot)].join(';');
  });
}

/**
 * The HAProxy that a database's connection string points to. The proxy never chooses a server: it
 * routes to the primary that it was last given. So it works without a worker, and cannot pick a
 * second primary. Only MongoDB's follows the members' own election.
 */
@Injectable()
export class DatabaseProxies {
  constructor(
    private readonly containers: Containers,
    private readonly haproxy: Haproxy,
  ) {}

  writeConfig(containerId: string, spec: DatabaseProxySpec): Promise<void> {
    return this.containers.write(containerId, { [CONFIG_FILE]: configOf(spec) });
  }

  /**
   * Applies `spec` to a running proxy, and closes its connections to a former primary. Resolves to
   * whether each watched address answers, where that is known, or to undefined if the proxy does
   * not answer.
   */
  async route(
    containerId: string,
    spec: DatabaseProxySpec,
  ): Promise<Map<string, boolean> | undefined> {
    const state = await this.haproxy.runCommands(containerId);
    if (!state) return undefined;
    const commands = commandsFor(spec, state.servers);
    if (commands.length > 0) {
      // The file is written first, so that a restart cannot route to a former primary.
      await this.writeConfig(containerId, spec);
      return (await this.haproxy.runCommands(containerId, commands)) && new Map();
    }
    const checked = state.servers.filter(({ isEnabled, isUp }) => isEnabled && isUp !== undefined);
    return new Map(checked.map(({ address, isUp }) => [address, isUp === true]));
  }

  /** Whether a proxy answers, leads to `spec`'s primary, and has no failing health check. */
  async isRouting(container: string, spec: DatabaseProxySpec): Promise<boolean> {
    const servers = (await this.haproxy.poll(container, true))?.servers;
    if (!servers || commandsFor(spec, servers).length > 0) return false;
    if (spec.engine === 'mongodb') return leadsOnlyToPrimary(spec, servers);
    return !servers.some(({ isEnabled, isUp }) => isEnabled && isUp === false);
  }
}
