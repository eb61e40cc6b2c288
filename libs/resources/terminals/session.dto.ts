import { Flag, Int, OneOf, Text, TextList } from '#platform';
import type { RpcMethod, StreamTicket } from '#reconcile';
import { ARGUMENT } from '#resources/instances';
import { MAX_TERMINAL_CELLS } from './protocol.js';

const cells = { min: 1, max: MAX_TERMINAL_CELLS };

export class StartTerminalDto {
  @TextList('The program and its arguments. By default bash, or else sh.', ['top'], {
    optional: true,
    minItems: 1,
    maxItems: 256,
    each: ARGUMENT,
  })
  cmd?: string[];
  @Flag('Give the program a terminal.', { default: false }) tty!: boolean;
  @Int("The terminal's height.", 24, { ...cells, default: 24 }) rows!: number;
  @Int("The terminal's width.", 80, { ...cells, default: 80 }) columns!: number;
  @Text('The value of TERM.', 'xterm', {
    max: 64,
    default: 'xterm',
    pattern: { test: /^[\w.+-]+$/, means: "a terminal's type, such as xterm" },
  })
  term!: string;
}

export class StartCopyDto {
  @OneOf('Out of the instance, or into it.', ['download', 'upload']) direction!:
    'download' | 'upload';
  @Text('The file or the folder in the instance.', '/tmp/report.csv', {
    max: 4096,
    verbatim: true,
    pattern: { test: /^\/[^\0]*$/, means: 'an absolute path' },
  })
  path!: string;
  @Text("For an upload: the name of the archive's one top-level entry.", 'report.csv', {
    optional: true,
    max: 255,
    verbatim: true,
    pattern: { test: /^(?!\.\.?$)[^/\0]+$/, means: "a file's name, without a folder" },
  })
  name?: string;
}

export class InstancePortQuery {
  @Int('The port inside the instance.', 8080, { min: 1, max: 65_535 }) port!: number;
}

export interface ForwardTarget {
  vpcId: string;
  address: string;
  port: number;
}

/** What a worker runs for a session. */
export type Program =
  | { is: 'command'; containerId: string; start: StartTerminalDto }
  | { is: 'pack'; containerId: string; path: string }
  | { is: 'unpack'; containerId: string; path: string; name: string }
  | { is: 'connection'; target: ForwardTarget };

/** Starts a program, whose input and output then travel through the ticket's stream. */
export const START_SESSION: RpcMethod<
  { ticket: StreamTicket; hostId: string; program: Program },
  void
> = {
  name: 'session.start',
  perTenant: 100,
};
