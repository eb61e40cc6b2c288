import { BACKEND, FRONTEND, serverName } from './haproxy-config.js';
import type { Server } from './haproxy-config.js';

export interface ServerState extends Server {
  /** False for an unused slot, and for a server that is being drained. */
  isEnabled: boolean;
  /** Undefined until a check has run. */
  isUp?: boolean;
  /** What the last check found, in HAProxy's words. */
  finding: string;
  connections: number;
}

export interface BalancerState {
  /** Over the last second: requests, or for TCP new connections. */
  rate: number;
  /** The same, counted since it started. */
  total: number;
  /** Of clients, idle ones included. */
  connections: number;
  holdSeconds: number;
  /** By slot. */
  servers: ServerState[];
}

export const SHOW_STATE = 'get var proc.hold_seconds;show stat';

/** Reads the answer to `SHOW_STATE`. Undefined if the text holds none. */
export function readStats(text: string): BalancerState | undefined {
  const [header = '', ...lines] = text.slice(text.indexOf('# pxname') + 2).split('\n');
  const columns = header.split(',');
  const rows = lines.map((line) => {
    const cells = [...line.matchAll(/("(?:[^"]|"")*"|[^,]*),/g)].map(([, cell]) => cell);
    return (column: string) => cells[columns.indexOf(column)] ?? '';
  });
  const front = rows.find((cell) => cell('pxname') === FRONTEND);
  if (!front) return undefined;

  const servers = rows.filter((cell) => cell('pxname') === BACKEND && cell('svname') !== 'BACKEND');
  return {
    rate: Number(front(front('mode') === 'http' ? 'req_rate' : 'rate')),
    total: Number(front(front('mode') === 'http' ? 'req_tot' : 'stot')),
    connections: Number(front('scur')),
    holdSeconds: Number(/^proc.hold_seconds: .*<(\d+)>/m.exec(text)?.[1] ?? 0),
    servers: servers.map((cell, slot) => {
      const [address = '', port] = cell('addr').split(':');
      const isChecked = !/^(\* )?(INI|UNK)?$/.test(cell('check_status'));
      return {
        slot,
        address,
        port: Number(port),
        weight: Number(cell('weight')),
        isEnabled: !cell('status').startsWith('MAINT'),
        isUp: isChecked ? cell('status').startsWith('UP') : undefined,
        finding: `${cell('check_desc')} ${cell('check_code')}`.trim(),
        connections: Number(cell('scur')),
      };
    }),
  };
}

export const isServing = (state: ServerState | undefined, server: Server): boolean =>
  state?.isEnabled === true &&
  state.address === server.address &&
  state.port === server.port &&
  state.weight === server.weight;

const at = (slot: number) => `${BACKEND}/${serverName(slot)}`;

/** Lines for the runtime API. */
export const COMMANDS = {
  /** HAProxy takes an enabled server to be up. This one gets no traffic until its checks pass. */
  join: ({ slot, address, port, weight }: Server) =>
    [
      ...['state maint', `addr ${address} port ${port}`, `check-port ${port}`],
      ...['weight 0', 'state ready', 'health down', `weight ${weight}`],
    ]
      .map((setting) => `set server ${at(slot)} ${setting}`)
      .join(';'),
  /** What it has in hand goes on. */
  drain: (slot: number) => `set server ${at(slot)} state maint`,
  cut: (slot: number) => `shutdown sessions server ${at(slot)}`,
  hold: (seconds: number) => `experimental-mode on;set var proc.hold_seconds int(${seconds})`,
  stopAccepting: () => `disable frontend ${FRONTEND}`,
};
