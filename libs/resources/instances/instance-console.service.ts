import { Inject, Injectable } from '@nestjs/common';
import {
  ApiError,
  assertPermitted,
  Database,
  Deferred,
  log,
  pause,
  quote,
  SECOND_MS,
  SETTINGS,
  Streamed,
  toApiError,
} from '#platform';
import type { Settings } from '#platform';
import { RpcClient, withReason } from '#reconcile';
import { History } from '#resources/history';
import { EXEC, READ_LOGS, READ_STATS } from './instance-console.dto.js';
import type { ExecDto, ExecResultDto, LogExcerpt, LogsQuery } from './instance-console.dto.js';
import { Instance, secretVariablesOf } from './instance.entity.js';

const CALL_TIMEOUT_MS = 15 * SECOND_MS;
const FOLLOW_EVERY_MS = 0.4 * SECOND_MS;

/** Only this much of a command is recorded, since arguments often hold secrets. */
export const programOf = ([program]: string[]) => program?.split(/\s/)[0]?.slice(0, 200);

export const holdsSecrets = (instance: Instance): boolean =>
  secretVariablesOf(instance).length + instance.files.length > 0;

/** An instance's logs, stats and commands, which the api gets from a worker by RPC. */
@Injectable()
export class InstanceConsoleService {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly db: Database,
    private readonly rpc: RpcClient,
    private readonly history: History,
  ) {}

  private get instances() {
    return this.db.owned(Instance, 'instance');
  }

  private get callTimeoutMs(): number {
    return CALL_TIMEOUT_MS * this.settings.CLOUDYARD_HOST_TIMEOUT_FACTOR;
  }

  async logs(ref: string, { tail, follow }: LogsQuery): Promise<Streamed> {
    const instance = await this.instances.get(ref);
    if (!instance.containerId) throw notRunning(instance, 'has no container');
    const first = await this.rpc.call(READ_LOGS, { id: instance.id, tail }, this.callTimeoutMs);
    return new Streamed((signal) =>
      follow ? this.follow(instance.id, first, signal) : [first.text],
    );
  }

  async stats(ref: string) {
    const instance = await this.instances.get(ref);
    if (!['RUNNING', 'PAUSED'].includes(instance.status)) throw notRunning(instance);
    return this.rpc.call(READ_STATS, { id: instance.id }, this.callTimeoutMs);
  }

  async getRunning(ref: string): Promise<Instance> {
    const instance = await this.instances.get(ref);
    if (instance.status !== 'RUNNING') throw notRunning(instance);
    return instance;
  }

  /** An instance in which the caller may run commands. A command can print the instance's secrets. */
  async getForCommands(ref: string): Promise<Instance> {
    const instance = await this.instances.get(ref);
    if (holdsSecrets(instance)) assertPermitted('secret:read');
    if (instance.status !== 'RUNNING') throw notRunning(instance);
    return instance;
  }

  async exec(ref: string, request: ExecDto): Promise<Deferred<ExecResultDto>> {
    const instance = await this.getForCommands(ref);
    const details = { name: instance.name, program: programOf(request.cmd) };
    await this.history.record('instance.exec', instance, details);
    const timeoutMs = request.timeout_seconds * SECOND_MS + this.callTimeoutMs;
    return new Deferred(() => this.rpc.call(EXEC, { id: instance.id, ...request }, timeoutMs));
  }

  private async *follow(id: string, first: LogExcerpt, signal: AbortSignal) {
    let { text, cursor } = first;
    for (let isOver = false; !signal.aborted && (text || !isOver);) {
      if (text) yield text;
      await pause(FOLLOW_EVERY_MS, signal);
      try {
        // The status is read before the log, so that the last lines are not missed.
        const instance = await this.instances.lookUp(id);
        if (!instance) return;
        isOver = instance.status === 'STOPPED' || instance.status === 'ERROR';
        ({ text, cursor } = await this.rpc.call(READ_LOGS, { id, cursor }, this.callTimeoutMs));
      } catch (err) {
        if (toApiError(err).type === 'INTERNAL') throw err;
        log.debug({ err }, 'could not read a followed log; will continue from the same line');
        text = '';
      }
    }
  }
}

function notRunning({ name, status, statusReason }: Instance, fault = 'is not running') {
  const message = `The instance ${quote(name)} ${fault}: it is ${status}.`;
  return new ApiError('INSTANCE_NOT_RUNNING', withReason(message, statusReason));
}
