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

/**
 * The config from the frontend's last line on. A client is cut off when its member stops taking writes.
 * HAProxy 3.0 leaves a client hanging if it is cut off while its server is being connected to, as a dead
 * one is for seconds. So the cut is made on a first hop within HAProxy, which connects at once.
 */
export function electedRoutingOf({ port, watched }: Members, slots: number): string {
  const forEachSlot = (line: (name: string, slot: number) => string) =>
    Array.from({ length: slots }, (_, slot) => `  ${line(serverName(slot), slot)}`).join('\n');
  const addressIn = (slot: number) =>
    watched[slot] ? `${watched[slot]}:${port}` : `127.0.0.1:${port} disabled`;
  // A check sends no secret, and so verifies no certificate. Clients' own TLS passes through.
  // Without `min-recv`, the check of a secondary would wait for more bytes until its time is up.
  return `  default_backend first_hop

backend first_hop
${forEachSlot((name) => `server ${name} abns@${name} track ${BACKEND}/${name} on-marked-down shutdown-sessions`)}

frontend second_hop
${forEachSlot((name, slot) => `bind abns@${name} id ${slot + 1}`)}
  default_backend ${BACKEND}

backend ${BACKEND}
${forEachSlot((name, slot) => `use-server ${name} if { so_id ${slot + 1} }`)}
  option tcp-check
  tcp-check connect default linger
  tcp-check send-binary ${HELLO}
  tcp-check expect binary ${IS_WRITABLE}
  tcp-check expect min-recv 1 binary ${IS_WRITABLE}01
  default-server check check-ssl verify none inter 1s fastinter 250ms downinter 500ms fall 2 rise 1
${forEachSlot((name, slot) => `server ${name} ${addressIn(slot)}`)}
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
