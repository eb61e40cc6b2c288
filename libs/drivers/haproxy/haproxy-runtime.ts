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
  /** How many of `connections` are upgraded, such as WebSockets. Only `SHOW_STATE` tells. */
  upgraded: number;
  /** The HTTP responses from this slot since HAProxy started, and those of them with a 5xx status. */
  responses: number;
  errors: number;
  /** The connections to this slot since HAProxy started. For HTTP, each request counts as one. */
  total: number;
  /** From a request until its response's headers, as a moving average over 1024 requests. */
  latencyMs: number;
}

export interface BalancerState {
  /** Requests in the last second. For TCP, new connections. */
  rate: number;
  /** Requests, or for TCP connections, since HAProxy started. */
  total: number;
  /** Client connections, including idle ones. */
  connections: number;
  /** As for a server, and with the responses that HAProxy itself has made. */
  responses: number;
  errors: number;
  latencyMs: number;
  holdSeconds: number;
  servers: ServerState[];
}

const SHOW_HOLD = 'get var proc.hold_seconds';
export const SHOW_STATE = `${SHOW_HOLD};show table ${BACKEND};show stat`;
/** Leaves out the unused slots, and the servers that are being drained. */
export const SHOW_ENABLED_STATE = `${SHOW_HOLD};show stat no-maint`;

const RESPONSE_COLUMNS = ['hrsp_1xx', 'hrsp_2xx', 'hrsp_3xx', 'hrsp_4xx', 'hrsp_5xx'] as const;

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
  'rtime',
  ...RESPONSE_COLUMNS,
] as const;
type StatRow = Record<(typeof STAT_COLUMNS)[number], string>;

/** Lines that lack a column, such as the empty one at the end, are left out. */
function statRowsIn(text: string): StatRow[] {
  const [header, ...lines] = text.slice(text.indexOf('# pxname') + 2).split('\n');
  if (!header) return [];
  const names = header.split(',');
  const columns = STAT_COLUMNS.map((name) => [name, names.indexOf(name)] as const);
  if (columns.some(([, at]) => at < 0)) return [];
  const count = Math.max(...columns.map(([, at]) => at)) + 1;
  return lines.flatMap((line) => {
    const cells = cellsOf(line, count + 1);
    if (cells.length <= count) return [];
    const row: Partial<StatRow> = {};
    for (const [name, at] of columns) row[name] = cells[at];
    return [row as StatRow];
  });
}

/**
 * A line's first cells, of some two hundred. Each ends with a comma, so the last one may be cut short.
 * Few lines have a quoted cell, and the rest are split the quick way.
 */
function cellsOf(line: string, count: number): (string | undefined)[] {
  if (!line.includes('"')) return line.split(',', count);
  return [...line.matchAll(/("(?:[^"]|"")*"|[^,]*)(?:,|$)/g)].map(([, cell]) => cell);
}

const slotOf = (name: string) => Number(name.replace(/\D/g, ''));

/** By slot. A server's id, which is the table's key, is one more than its slot. */
function upgradedIn(text: string): Map<number, number> {
  const table = text.slice(0, text.indexOf('# pxname'));
  const entries = [...table.matchAll(/ key=(\d+) .* conn_cur=(\d+)/g)];
  return new Map(entries.map(([, id, count]) => [Number(id) - 1, Number(count)]));
}

const responsesOf = (row: StatRow) => ({
  responses: RESPONSE_COLUMNS.reduce((sum, column) => sum + Number(row[column]), 0),
  errors: Number(row.hrsp_5xx),
});

function serverStateOf(row: StatRow, upgraded: Map<number, number>): ServerState {
  const isChecked = !/^(\* )?(INI|UNK)?$/.test(row.check_status);
  return {
    slot: slotOf(row.svname),
    address: row.addr.replace(/:.*/, ''),
    port: Number(row.addr.split(':')[1]),
    weight: Number(row.weight),
    isEnabled: !row.status.startsWith('MAINT'),
    isUp: isChecked ? row.status.startsWith('UP') : undefined,
    checkResult: `${row.check_desc} ${row.check_code}`.trim(),
    connections: Number(row.scur),
    upgraded: upgraded.get(slotOf(row.svname)) ?? 0,
    ...responsesOf(row),
    total: Number(row.stot),
    latencyMs: Number(row.rtime),
  };
}

/** Parses HAProxy's response to `SHOW_STATE`. Returns undefined if the text holds no statistics. */
export function parseStats(text: string): BalancerState | undefined {
  const rows = statRowsIn(text);
  const frontend = rows.find(({ pxname }) => pxname === FRONTEND);
  if (!frontend) return undefined;
  const isHttp = frontend.mode === 'http';
  const servers = rows.filter(({ pxname, svname }) => pxname === BACKEND && svname !== 'BACKEND');
  const upgraded = upgradedIn(text);
  return {
    rate: Number(isHttp ? frontend.req_rate : frontend.rate),
    total: Number(isHttp ? frontend.req_tot : frontend.stot),
    connections: Number(frontend.scur),
    ...responsesOf(frontend),
    latencyMs: Number(rows.find(({ svname }) => svname === 'BACKEND')?.rtime ?? 0),
    holdSeconds: Number(/proc.hold_seconds: .*<(\d+)>/.exec(text)?.[1] ?? 0),
    servers: servers.map((row) => serverStateOf(row, upgraded)),
  };
}

export const serverIn = ({ servers }: BalancerState, slot: number): ServerState | undefined =>
  servers.find((server) => server.slot === slot);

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
