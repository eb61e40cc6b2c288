import { BACKEND, FRONTEND, serverName } from './haproxy-config.js';
import type { Server } from './haproxy-config.js';

export interface ServerState extends Server {
  /** False for an unused slot, and for a server that is being drained. */
  isEnabled: boolean;
  /** Undefined until a check has run. */
  isUp?: boolean;
  /** The result of the last health check, in HAProxy's words. */
  checkResult: string;
  connections: number;
}

export interface BalancerState {
  /** Requests in the last second. For TCP, new connections. */
  rate: number;
  /** Requests, or for TCP connections, since HAProxy started. */
  total: number;
  /** Client connections, including idle ones. */
  connections: number;
  holdSeconds: number;
  /** Indexed by slot. */
  servers: ServerState[];
}

export const SHOW_STATE = 'get var proc.hold_seconds;show stat';

/** The columns of `show stat` that are read. HAProxy leaves a cell empty if it does not apply. */
const STAT_COLUMNS = [
  'pxname',
  'svname',
  'mode',
  'rate',
  'req_rate',
  'stot',
  'req_tot',
  'scur',
  'addr',
  'weight',
  'status',
  'check_status',
  'check_desc',
  'check_code',
] as const;
type StatRow = Record<(typeof STAT_COLUMNS)[number], string>;

/** Lines that lack a column, such as the empty one at the end, are left out. */
function statRowsIn(text: string): StatRow[] {
  const [header, ...lines] = text.slice(text.indexOf('# pxname') + 2).split('\n');
  if (!header) return [];
  const columns = header.split(',');
  return lines.flatMap((line) => {
    const cells = [...line.matchAll(/("(?:[^"]|"")*"|[^,]*),/g)].map(([, cell]) => cell);
    const entries = STAT_COLUMNS.map((name) => [name, cells[columns.indexOf(name)]] as const);
    const isComplete = entries.every(([, cell]) => cell !== undefined);
    return isComplete ? [Object.fromEntries(entries) as StatRow] : [];
  });
}

function serverStateOf(row: StatRow, slot: number): ServerState {
  const isChecked = !/^(\* )?(INI|UNK)?$/.test(row.check_status);
  return {
    slot,
    address: row.addr.replace(/:.*/, ''),
    port: Number(row.addr.split(':')[1]),
    weight: Number(row.weight),
    isEnabled: !row.status.startsWith('MAINT'),
    isUp: isChecked ? row.status.startsWith('UP') : undefined,
    checkResult: `${row.check_desc} ${row.check_code}`.trim(),
    connections: Number(row.scur),
  };
}

/** Parses HAProxy's response to `SHOW_STATE`. Returns undefined if the text holds no statistics. */
export function parseStats(text: string): BalancerState | undefined {
  const rows = statRowsIn(text);
  const frontend = rows.find(({ pxname }) => pxname === FRONTEND);
  if (!frontend) return undefined;
  const isHttp = frontend.mode === 'http';
  const servers = rows.filter(({ pxname, svname }) => pxname === BACKEND && svname !== 'BACKEND');
  return {
    rate: Number(isHttp ? frontend.req_rate : frontend.rate),
    total: Number(isHttp ? frontend.req_tot : frontend.stot),
    connections: Number(frontend.scur),
    holdSeconds: Number(/^proc.hold_seconds: .*<(\d+)>/m.exec(text)?.[1] ?? 0),
    servers: servers.map(serverStateOf),
  };
}

export const isServing = (state: ServerState | undefined, server: Server): boolean =>
  state?.isEnabled === true &&
  state.address === server.address &&
  state.port === server.port &&
  state.weight === server.weight;

const serverPath = (slot: number) => `${BACKEND}/${serverName(slot)}`;

/** Lines for the runtime API. */
export const RUNTIME_COMMANDS = {
  /**
   * HAProxy assumes that a newly enabled server is up. These commands keep traffic from the server
   * until its checks pass.
   */
  enable: ({ slot, address, port, weight }: Server) =>
    [
      'state maint',
      `addr ${address} port ${port}`,
      `check-port ${port}`,
      'weight 0',
      'state ready',
      'health down',
      `weight ${weight}`,
    ]
      .map((setting) => `set server ${serverPath(slot)} ${setting}`)
      .join(';'),
  /** The server gets no new connections, and keeps those that it has. */
  drain: (slot: number) => `set server ${serverPath(slot)} state maint`,
  shutdownSessions: (slot: number) => `shutdown sessions server ${serverPath(slot)}`,
  hold: (seconds: number) => `experimental-mode on;set var proc.hold_seconds int(${seconds})`,
  stopAccepting: () => `disable frontend ${FRONTEND}`,
};
