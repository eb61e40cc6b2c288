import { CHALLENGE_PATH, INGRESS_HEADER, INGRESS_PEER_PORT } from '#platform';
import { NOBODY } from '../haproxy/haproxy-config.js';

// HAProxy's configuration holds nothing of a tenant's. Routes are in a map and certificates in a
// list, and both change through the runtime API, so that a domain's change needs no reload.

/** What a worker has written. */
export const WANTED_FOLDER = '/etc/ingress';
/** What HAProxy has accepted, and so starts with. Only the scripts write here. */
const LOADED_FOLDER = '/var/ingress';
export const ROUTES_MAP = `${LOADED_FOLDER}/routes.map`;
export const PEER_FILE = `${WANTED_FOLDER}/peer.pem`;

/** HAProxy derives its limit of about 16,000 clients from this. */
const MAX_OPEN_FILES = 32_768;
/** The limit of a request's headers, and of a certificate that the runtime API is given. */
const BUFFER_BYTES = 32 * 1024;
const TARGET_HEADER = 'x-cloudyard-target';
const DEFAULT_HTTPS_PORT = 443;

export interface IngressConfig {
  address: string;
  httpPort: number;
  httpsPort: number;
  /** Whether other hosts pass on requests for this host's balancers. */
  hasPeers: boolean;
  /** Set if the API is served. `token` proves to it that the client's address is the ingress's word. */
  api?: { addresses: string[]; installationId: string; token: string };
}

const refuse = (status: number, message: string) =>
  `http-request return status ${status} content-type text/plain string "${message}\\n"`;
const routeField = (position: number) => `var(txn.route),field(${position},:)`;
const isRoute = (kind: string) => `{ var(txn.route) -m beg ${kind}: }`;

/**
 * The path gets a final slash, so that the prefix `/api/` matches `/api` and not `/apis`. A challenge
 * is answered from its token and the account's thumbprint, so no host has to be told of an order.
 */
const FIND_ROUTE = `http-request set-var(txn.host) req.fhdr(host),host_only,rtrim(.)
  ${refuse(400, 'The Host header is not a host name.')} if { var(txn.host) -m sub / }
  http-request set-var-fmt(txn.key) %[var(txn.host)]%[path]/
  http-request set-var(txn.route) var(txn.key),map_beg(${ROUTES_MAP})
  use_backend challenges if { path_beg ${CHALLENGE_PATH} }
  use_backend unknown unless { var(txn.route) -m found }`;

const FORWARDING_HEADERS = `http-request del-header x-forwarded -m beg
  http-request del-header x_forwarded -m beg
  http-request del-header x_real_ip
  http-request del-header forwarded
  http-request del-header ${INGRESS_HEADER}
  http-request del-header ${TARGET_HEADER}
  http-request set-header x-real-ip %[src]
  http-request add-header x-forwarded-for %[src]
  http-request add-header x-forwarded-proto https
  http-request add-header x-forwarded-host %[req.fhdr(host)]`;

/** The hosts share one self-signed certificate, and accept no other from each other. */
const PEER_TLS = `ssl crt ${PEER_FILE} ca-file ${PEER_FILE} verify required alpn http/1.1`;

const FROM_PEERS = `
listen from_peers
  bind 0.0.0.0:${INGRESS_PEER_PORT} ${PEER_TLS}
  http-request deny unless { req.hdr(${TARGET_HEADER}) -m found }
  http-request set-dst req.hdr(${TARGET_HEADER}),field(1,:)
  http-request set-dst-port req.hdr(${TARGET_HEADER}),field(2,:)
  http-request del-header ${TARGET_HEADER}
  server balancer 0.0.0.0
`;

/** The health check makes sure that an address has not been taken over by another program. */
const apiBackend = ({ addresses, installationId, token }: NonNullable<IngressConfig['api']>) => `
backend api
  http-request add-header ${INGRESS_HEADER} ${token}
  option abortonclose
  option redispatch 1
  option httpchk
  http-check send meth GET uri /health/live ver HTTP/1.1 hdr Host localhost
  http-check expect hdr name x-cloudyard-installation value ${installationId}
  default-server check inter 1s rise 1 fall 2 init-addr libc,none
${addresses.map((address, at) => `  server api${at} ${address}\n`).join('')}`;

/**
 * Without `noreuseport`, HAProxy would share its ports with another program that allows it. The
 * timeouts cover a balancer that holds a client for 55 s, and then waits a minute for its target.
 */
export function ingressConfig(config: IngressConfig): string {
  const { address, httpPort, httpsPort, hasPeers, api } = config;
  const portInUrl = httpsPort === DEFAULT_HTTPS_PORT ? '' : `:${httpsPort}`;
  return `global
  uid ${NOBODY}
  gid ${NOBODY}
  noreuseport
  fd-hard-limit ${MAX_OPEN_FILES}
  max-spread-checks 1ms
  tune.bufsize ${BUFFER_BYTES}
  tune.http.maxhdr 500
  stats socket /dev/shm/haproxy.sock mode 600 level admin
  ssl-load-extra-files none
  ssl-default-bind-options ssl-min-ver TLSv1.2
  ssl-default-bind-ciphers ECDHE+AESGCM:ECDHE+CHACHA20

defaults
  mode http
  option idle-close-on-response
  timeout connect 2s
  timeout http-request 10s
  timeout http-keep-alive 75s
  timeout client 130s
  timeout server 130s
  timeout tunnel 1h

frontend http
  bind ${address}:${httpPort}
  ${FIND_ROUTE}
  default_backend to_https

frontend https
  bind ${address}:${httpsPort} ssl crt-list ${LOADED_FOLDER}/certificates.list strict-sni alpn h2,http/1.1
  ${FORWARDING_HEADERS}
  http-request add-header x-forwarded-port ${httpsPort}
  ${FIND_ROUTE}
  use_backend local if ${isRoute('local')}
  use_backend peer if ${isRoute('peer')}
  ${api ? `use_backend api if ${isRoute('api')}` : ''}
  default_backend unavailable

backend local
  http-request set-dst ${routeField(2)}
  http-request set-dst-port ${routeField(3)}
  server balancer 0.0.0.0

backend peer
  http-request add-header ${TARGET_HEADER} %[${routeField(2)}]:%[${routeField(3)}]
  http-request set-dst ${routeField(4)}
  server host 0.0.0.0:${INGRESS_PEER_PORT} ${PEER_TLS}

backend to_https
  http-request redirect prefix https://%[var(txn.host)]${portInUrl} code 308

backend challenges
  acl has_token path_reg '^${CHALLENGE_PATH}/[A-Za-z0-9_-]{22,128}$'
  http-request return content-type text/plain lf-string %[path,field(4,/)].%[${routeField(2)}] if has_token ${isRoute('challenge')}
  ${refuse(404, 'There is no such challenge.')}

backend unknown
  ${refuse(404, 'No domain has this host and path.')}

backend unavailable
  ${refuse(503, 'The load balancer of this domain is not running.')}
${hasPeers ? FROM_PEERS : ''}${api ? apiBackend(api) : ''}`;
}
