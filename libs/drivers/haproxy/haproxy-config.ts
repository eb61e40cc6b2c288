export const CONFIG_FILE = '/etc/haproxy/haproxy.cfg';
export const HOLD_FILE = '/etc/haproxy/hold.lua';
export const SOCKET = '/tmp/haproxy.sock';
export const FRONTEND = 'front';
export const BACKEND = 'targets';

const MAX_CONNECTIONS = 4000;
const HEADERS = { bytes: 64 * 1024, lines: 500 };
/** HAProxy needs extra room for its own record of each header, and for the headers that it adds. */
const BUFFER_BYTES = HEADERS.bytes + 8 * 1024;
/** The user and the group that every HAProxy runs as. */
export const NOBODY = 65_534;

export interface Server {
  slot: number;
  address: string;
  port: number;
  weight: number;
}

export interface BalancerSpec {
  protocol: 'http' | 'tcp';
  algorithm: 'round-robin' | 'least-conn';
  port: number;
  /** `path` holds only the characters of a URL, and no quote. */
  check: { path?: string; intervalMs: number };
  /**
   * How many servers the balancer can have. All slots are declared and the unused ones disabled,
   * because HAProxy 2.6 can crash when a server is deleted under load.
   */
  slots: number;
  servers: Server[];
  /** How long a client waits for a server to come up, when none is up. */
  holdSeconds: number;
}

export const serverName = (slot: number): string => `s${slot}`;

/**
 * A GET whose server died before answering is retried on another server. The table counts each
 * server's upgraded connections, such as WebSockets.
 */
const HTTP = `
  option forwardfor
  retry-on conn-failure empty-response
  http-request disable-l7-retry unless METH_GET
  stick-table type integer size 1k store conn_cur
  http-response track-sc0 srv_id if { status 101 }`;

const HTTP_TUNING = `
  tune.bufsize ${BUFFER_BYTES}
  tune.http.maxhdr ${HEADERS.lines}`;

/** HAProxy's own default is HTTP/1.0 without a Host, which many servers refuse. */
const httpCheck = (path: string) => `option httpchk
  http-check send meth GET uri '${path}' ver HTTP/1.1 hdr Host localhost`;

const IS_EMPTY = `{ nbsrv(${BACKEND}) eq 0 } { var(proc.hold_seconds) -m int gt 0 }`;
const HOLD = {
  http: `http-request lua.hold if ${IS_EMPTY}`,
  tcp: `tcp-request inspect-delay 1h
  tcp-request content lua.hold if ${IS_EMPTY}`,
};

/**
 * The config uses one thread, because HAProxy 2.6 has races between threads and the container has
 * one core.
 */
export function haproxyConfig(spec: BalancerSpec): string {
  const { protocol, algorithm, port, check, slots, servers } = spec;
  const idle = protocol === 'http' ? '60s' : '1h';
  const declare = (slot: number) => {
    const server = servers.find((it) => it.slot === slot);
    const how = server ? `${server.address}:${server.port} weight ${server.weight}` : UNUSED;
    return `  server ${serverName(slot)} ${how}`;
  };
  return `global
  nbthread 1
  maxconn ${MAX_CONNECTIONS}
  uid ${NOBODY}
  gid ${NOBODY}
  stats socket ${SOCKET} level admin
  set-var proc.hold_seconds int(${spec.holdSeconds})
  ${check.path ? `setenv CHECK_PATH '${check.path}'` : ''}
  lua-load ${HOLD_FILE}${protocol === 'http' ? HTTP_TUNING : ''}

defaults
  mode ${protocol}
  retries 3
  option redispatch 1
  timeout connect 1s
  timeout check 2s
  timeout client ${idle}
  timeout server ${idle}
  timeout tunnel 1h
  ${protocol === 'http' ? 'timeout http-request 10s' : ''}
  ${protocol === 'http' ? `timeout http-keep-alive ${idle}` : ''}

frontend ${FRONTEND}
  bind :${port}
  ${HOLD[protocol]}
  default_backend ${BACKEND}

backend ${BACKEND}
  balance ${algorithm.replace('-', '')}${protocol === 'http' ? HTTP : ''}
  ${check.path ? httpCheck(check.path) : ''}
  default-server check inter ${check.intervalMs}ms fastinter 250ms fall 2 rise 2
${Array.from({ length: slots }, (_, slot) => declare(slot)).join('\n')}
`;
}

const UNUSED = '127.0.0.1:1 disabled';
