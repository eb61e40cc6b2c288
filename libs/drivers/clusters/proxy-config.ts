import { NOBODY } from '../haproxy/haproxy-config.js';

/**
 * The start of the HAProxy config for every cluster's API. Timeouts are long, because watches and
 * log streams are.
 */
export const PROXY_DEFAULTS = `global
  nbthread 1
  maxconn 2000
  uid ${NOBODY}
  gid ${NOBODY}

defaults
  mode tcp
  option tcpka
  option redispatch 1
  retries 3
  timeout connect 1s
  timeout check 2s
  timeout client 1d
  timeout server 1d
  default-server check inter 1s fastinter 250ms downinter 250ms fall 2 rise 1 on-marked-down shutdown-sessions
`;

export const serverLines = (addresses: string[], port: number, options = ''): string =>
  addresses
    .map((address, slot) => `  server control${slot} ${address}:${port} ${options}`)
    .join('\n');
