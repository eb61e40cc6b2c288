import { ApiError, Flag, Int, Out, TextList } from '#platform';
import type { RpcMethod } from '#reconcile';
import { ARGUMENT } from './launch.dto.js';

const optional = { optional: true };

export class LogsQuery {
  @Int('How many of the last lines to return.', 100, { min: 0, max: 10_000, default: 2000 })
  tail!: number;
  @Flag('Go on sending new lines until the instance stops.', { default: false }) follow!: boolean;
}

export class ExecDto {
  @TextList('The program and its arguments. No shell reads them.', ['uname', '-a'], {
    minItems: 1,
    maxItems: 256,
    each: ARGUMENT,
  })
  cmd!: string[];
  @Int('How long to wait for the command to end.', 30, { min: 1, max: 60, default: 30 })
  timeout_seconds!: number;
}

export class ExecResultDto {
  @Out("The command's exit code. Left out if the time ran out.", 0, optional) exit_code?: number;
  @Out("The command's standard output, read as UTF-8.", 'Linux web\n') stdout!: string;
  @Out("The command's standard error.", '') stderr!: string;
  @Out('The command printed more than the 1 MiB that is returned.', false) truncated!: boolean;
  @Out('The time ran out. The command is not killed, and may still run.', false)
  timed_out!: boolean;
}

export class StatsDto {
  @Out('CPU use over the last second or so. 100 is one core.', 12.5) cpu_percentage!: number;
  @Out('Memory in use, without the file cache that can be dropped.', 5_242_880)
  memory_usage_bytes!: number;
  @Out("The instance's memory limit.", 1_073_741_824) memory_limit_bytes!: number;
  @Out('Memory in use, as a percentage of the limit.', 0.49) memory_percentage!: number;
  @Out('Received since the instance started.', 1296, optional) network_rx_bytes?: number;
  @Out('Sent since the instance started.', 648, optional) network_tx_bytes?: number;
  @Out('Read since the instance started, if the host counts that.', 4096, optional)
  disk_read_bytes?: number;
  @Out('Written since the instance started, if the host counts that.', 4096, optional)
  disk_write_bytes?: number;
}

export interface LogExcerpt {
  text: string;
  cursor?: { at: string; lines: number };
  /** Lines before `text` may have been rotated out of the log. */
  hasGap?: boolean;
}

/** With `tail`, reads the last lines. Without, reads what follows `cursor`. */
export const READ_LOGS: RpcMethod<{ id: string; tail?: number } & Partial<LogExcerpt>, LogExcerpt> =
  {
    name: 'instance.logs',
    perTenant: 64,
  };
export const READ_STATS: RpcMethod<{ id: string }, StatsDto> = {
  name: 'instance.stats',
  perTenant: 32,
};
export const EXEC: RpcMethod<{ id: string } & ExecDto, ExecResultDto> = {
  name: 'instance.exec',
  perTenant: 16,
};

/** A worker's answer when the api saw a container that has stopped or gone since. */
export const containerNotRunning = (): ApiError =>
  new ApiError('INSTANCE_NOT_RUNNING', "The instance's container is not running just now.");
