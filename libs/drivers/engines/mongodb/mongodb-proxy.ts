// The proxy of a set that elects its own primary. It asks each member whether it takes writes, and
// leads to the one that does, so it follows an election without a worker.
import { BACKEND, serverName } from '../../haproxy/haproxy-config.js';
import { RUNTIME_COMMANDS } from '../../haproxy/haproxy-runtime.js';
import type { ServerState } from '../../haproxy/haproxy-runtime.js';

interface Members {
  port: number;
  primary: string;
  watched: string[];
}

const hexOf = (text: string) => Buffer.from(text).toString('hex');

/** An OP_MSG with `{hello: 1, $db: "admin"}`, which needs no login. */
const HELLO = [
  '34000000' + '01000000' + '00000000' + 'dd070000', // Length, id, no earlier id, and the opcode.
  '00000000' + '00', // No flags, and a section with one document.
  `1f000000 10${hexOf('hello\0')}01000000 02${hexOf('$db\0')}06000000${hexOf('admin\0')} 00`,
]
  .join('')
  .replaceAll(' ', '');
/** A boolean field of the answer, without its value. */
const IS_WRITABLE = `08${hexOf('isWritablePrimary\0')}`;

export function electedBackendOf({ port, watched }: Members, slots: number): string {
  const servers = Array.from({ length: slots }, (_, slot) => {
    const where = watched[slot] ? `${watched[slot]}:${port}` : `127.0.0.1:${port} disabled`;
    return `  server ${serverName(slot)} ${where}`;
  });
  // A check sends no secret, and so verifies no certificate. Clients' own TLS passes through.
  // Without `min-recv`, the check of a secondary would wait for more bytes until its time is up.
  return `backend ${BACKEND}
  option tcp-check
  tcp-check connect default linger
  tcp-check send-binary ${HELLO}
  tcp-check expect binary ${IS_WRITABLE}
  tcp-check expect min-recv 1 binary ${IS_WRITABLE}01
  default-server check check-ssl verify none inter 1s fastinter 250ms downinter 500ms fall 2 rise 1 on-marked-down shutdown-sessions
${servers.join('\n')}
`;
}

/** A member keeps its slot, so that its connections outlast the coming and going of others. */
export function electedCommandsFor({ port, watched }: Members, servers: ServerState[]): string[] {
  const isKept = ({ isEnabled, address }: ServerState) => isEnabled && watched.includes(address);
  const free = servers.filter((server) => !isKept(server));
  const missing = watched.filter((it) => !servers.some((one) => isKept(one) && one.address === it));
  return free.flatMap(({ slot, isEnabled }, n) => {
    const address = missing[n];
    return [
      ...(isEnabled ? [RUNTIME_COMMANDS.drain(slot), RUNTIME_COMMANDS.shutdownSessions(slot)] : []),
      ...(address ? [RUNTIME_COMMANDS.enable({ slot, address, port, weight: 1 })] : []),
    ];
  });
}

export const leadsOnlyToPrimary = ({ primary }: Members, servers: ServerState[]): boolean =>
  servers.every(({ isEnabled, isUp, address }) => !isEnabled || isUp === (address === primary));
