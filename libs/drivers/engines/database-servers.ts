import { Injectable } from '@nestjs/common';
import { log, SECOND_MS } from '#platform';
import { confinedContainer } from '../docker/container-spec.js';
import type { Limits } from '../docker/container-spec.js';
import { Containers } from '../docker/containers.js';
import { DockerError } from '../docker/engine.js';
import { Exec } from '../docker/exec.js';
import type { ExecResult } from '../docker/exec.js';
import { Images } from '../docker/images.js';
import { Logs } from '../docker/logs.js';
import { Sessions } from '../docker/sessions.js';
import type { NetworkSpec } from '../network/network-sandboxes.js';
import {
  dataPathOf,
  DIALECTS,
  digestOf,
  parseKeyValues,
  SERVER_USER,
  serverCommand,
  serverFilesOf,
} from './server-files.js';
import type { ServerLogin, ServerPlan } from './server-plan.js';

const PROBE_TIMEOUT_MS = 6 * SECOND_MS;
const COMMAND_TIMEOUT_MS = 40 * SECOND_MS;
/** Each of PostgreSQL's connections is a process. */
const MAX_PROCESSES = 2048;
const UNKNOWN_COMMAND = 127;
const LAST_LOG_LINES = 40;
const ERROR_LINE =
  /FATAL|PANIC|\[ERROR\]|"s":"[EF]"|^Its |^The server's |# .*(error|fail|can't|bad)/i;

/** What a server that answers says of itself. Positions are in its primary's log. */
export interface ServerStatus {
  version: string;
  isWritable: boolean;
  /** For a primary, the end of its log. */
  applied: number;
  received: number;
  /** Some of what it has received would not survive its restart. */
  hasVolatileLog: boolean;
  /** It may have acknowledged more than it says that it has received. */
  isPositionUncertain: boolean;
  isStreaming: boolean;
  /** Its commits wait for a replica, and it has one. */
  hasSyncReplica: boolean;
  /** In a set that elects its own primary: the latest election that it knows of, and the addresses that have a vote. */
  election?: { term: number; voters: string[] };
}

export interface ProbeReport {
  /** Those of the plan that it has been given, and of the one that is in force. */
  digest?: string;
  appliedDigest?: string;
  /** The dataGeneration that it was started with. */
  dataGeneration?: number;
  reading?: ServerStatus;
  /** On the disk that holds its data. */
  freeBytes?: number;
  /** Why a plan is not in force. */
  notAppliedReason?: 'waiting' | 'restart' | 'rejected';
  errorOutput: string;
}

/** Whether the server has been given this plan, and has put it in force. */
export function hasApplied({ digest, appliedDigest }: ProbeReport, plan: ServerPlan): boolean {
  return digest === appliedDigest && digest === digestOf(plan);
}

const errorOutputOf = ({ exitCode, stderr }: ExecResult) =>
  exitCode === undefined ? 'It did not answer in time.' : stderr.trim();

function reportIn(result: ExecResult): ProbeReport {
  const values = parseKeyValues(result.stdout);
  const { version } = values;
  const reading = version && {
    version,
    isWritable: values.writable === 'true',
    applied: Number(values.applied ?? 0),
    received: Number(values.received ?? 0),
    hasVolatileLog: values.fragile === 'true',
    // No worker has seen it since it started, and MariaDB drops its relay log at a start.
    isPositionUncertain: values.stuck === 'true' || !values.applied_digest,
    isStreaming: values.streaming === 'true',
    hasSyncReplica: values.followed === 'true',
    ...(values.voters && {
      election: { term: Number(values.term), voters: values.voters.split(' ') },
    }),
  };
  return {
    digest: values.digest,
    appliedDigest: values.applied_digest,
    dataGeneration: values.seed === undefined ? undefined : Number(values.seed),
    freeBytes: values.free_bytes ? Number(values.free_bytes) : undefined,
    reading: reading || undefined,
    notAppliedReason: values.verdict as ProbeReport['notAppliedReason'],
    errorOutput: errorOutputOf(result),
  };
}

/** Database servers in containers, driven through the scripts that they are given. */
@Injectable()
export class DatabaseServers {
  constructor(
    private readonly containers: Containers,
    private readonly images: Images,
    private readonly exec: Exec,
    private readonly sessions: Sessions,
    private readonly logs: Logs,
  ) {}

  /** Undefined while another run is making it. It needs `configure` before it can start. */
  async create(plan: ServerPlan, place: NetworkSpec & { volume: string; limits: Limits }) {
    await this.images.ensure(plan.image);
    const { stopSignal } = DIALECTS[plan.engine];
    const config = confinedContainer(
      {
        ...place,
        image: plan.image,
        cmd: serverCommand('boot'),
        mounts: [{ volume: place.volume, path: dataPathOf(plan) }],
        restart: 'always',
        init: true,
      },
      { CapDrop: ['ALL'], PidsLimit: MAX_PROCESSES },
    );
    const own = { User: SERVER_USER, Entrypoint: [''], StopSignal: stopSignal };
    return this.containers.createAs(place.owner, { ...config, ...own });
  }

  /** The server takes it up when it starts, or is settled. */
  configure(containerId: string, plan: ServerPlan): Promise<void> {
    return this.containers.write(containerId, serverFilesOf(plan));
  }

  async probe(containerId: string): Promise<ProbeReport> {
    return reportIn(await this.run(containerId, ['probe'], PROBE_TIMEOUT_MS));
  }

  /** As `probe`, for a caller that asks again and again. Undefined if there is no answer. */
  async poll(container: string): Promise<ProbeReport | undefined> {
    const stdout = await this.sessions.ask({
      container,
      cmd: serverCommand('probe_on_request'),
      timeoutMs: PROBE_TIMEOUT_MS,
    });
    if (stdout === undefined) return undefined;
    return reportIn({ exitCode: 0, stdout, stderr: '', truncated: false });
  }

  /** Waits up to `seconds` for the server to answer, and puts its plan in force. */
  async applyPlan(containerId: string, seconds: number): Promise<ProbeReport> {
    return reportIn(await this.run(containerId, ['settle', seconds], COMMAND_TIMEOUT_MS));
  }

  /** Logs in at an address and runs a query, as a tenant would. Resolves to why that failed. */
  async loginErrorOf(containerId: string, host: string, port: number, login: ServerLogin) {
    const env = [`LOGIN_USER=${login.username}`, `LOGIN_PASSWORD=${login.password}`];
    const result = await this.run(containerId, ['login', host, port], PROBE_TIMEOUT_MS, env);
    return result.exitCode === 0 ? undefined : errorOutputOf(result) || 'The login failed.';
  }

  /** False until it has this release's scripts and accounts. Rejects if a backup would lack data. */
  async prepareBackup(containerId: string): Promise<boolean> {
    const result = await this.run(containerId, ['prepare_backup'], COMMAND_TIMEOUT_MS);
    if (result.exitCode === UNKNOWN_COMMAND) return false;
    if (result.exitCode !== 0) throw new Error(errorOutputOf(result));
    return !parseKeyValues(result.stdout).verdict;
  }

  /** Before a planned restart, which would otherwise empty a cache that has no persistence. */
  async prepareRestart(containerId: string, plan: ServerPlan): Promise<void> {
    if (plan.cache?.isPersistent !== false) return;
    await this.configure(containerId, plan);
    const result = await this.run(containerId, ['keep_keys'], PROBE_TIMEOUT_MS);
    if (result.exitCode !== 0)
      log.warn({ reason: errorOutputOf(result) }, 'a cache restarts without its keys');
  }

  /** Any other command of the engine's script. Resolves to the facts that it printed. */
  async command(containerId: string, ...args: (string | number)[]) {
    const result = await this.run(containerId, args, COMMAND_TIMEOUT_MS);
    if (result.exitCode === 0) return parseKeyValues(result.stdout);
    throw new Error(`The server failed to ${args[0] ?? ''}: ${errorOutputOf(result)}`);
  }

  /** What its log gives as the reason why it ended. */
  async exitReasonOf(containerId: string): Promise<string> {
    const lines = (await this.logs.tail(containerId, LAST_LOG_LINES)).text.trim().split('\n');
    const errors = lines.filter((line) => ERROR_LINE.test(line) && !/system is /.test(line));
    return (errors.length > 0 ? errors.slice(-2) : lines.slice(-3)).join(' ');
  }

  /** A container that has just ended is one more way for a command to fail. */
  private run(id: string, args: (string | number)[], timeoutMs: number, env?: string[]) {
    return this.exec.run(id, serverCommand(...args), timeoutMs, env).catch((error: unknown) => {
      if (!(error instanceof DockerError)) throw error;
      return { exitCode: 1, stdout: '', stderr: 'Its server is not running.', truncated: false };
    });
  }
}
