import { AsyncResource } from 'node:async_hooks';
import {
  isBrokenCircuitError,
  isBulkheadRejectedError,
  isTaskCancelledError,
  timeout,
  TimeoutStrategy,
} from 'cockatiel';
import type Docker from 'dockerode';
import {
  codeOf,
  currentContext,
  log,
  messageOf,
  MINUTE_MS,
  Outage,
  pause,
  SECOND_MS,
} from '#platform';
import { CONFLICT, DockerError, ENGINE_UNREACHABLE } from './docker-errors.js';
import { CallPolicies } from './call-policies.js';
import { connectDocker, get } from './connect.js';
import { EngineConnections } from './engine-connections.js';
import type { EngineAddress } from './engine-connections.js';

const PROBE_TIMEOUT_MS = 5 * SECOND_MS;
const READ_TIMEOUT_MS = 20 * SECOND_MS;
const CHANGE_TIMEOUT_MS = 2 * MINUTE_MS;
/** The rest between two holds keeps a tenant whose databases keep failing from stopping the others. */
const HOLD = { forMs: 3 * SECOND_MS, atMostEveryMs: 10 * SECOND_MS };

/** How an engine says that its Swarm has no leader, or has not yet freed an address. These pass. */
const SWARM_TROUBLE =
  /attaching to network failed|could not attach to network|does not have a leader|not a swarm manager|code = (DeadlineExceeded|Unavailable)|lost leader status/i;

/** Docker 20.10 answers with a 500 if a container stops between an exec's creation and its start. */
const STOPPED_MEANWHILE = /^Container \w+ is not running/;

/** What libraries say when they cannot get in, and what an operator is to make of it. */
const CAUSES = [
  [/timed out/, 'no answer has come in time'],
  [/Host denied/, 'it shows another key than ssh.host_key'],
  [/authentication methods failed/, "it does not let the URL's user in with ssh.private_key"],
  [/unable to verify|self.signed/, 'its certificate is not signed by tls.ca'],
  [/altnames/, "its certificate is not for the URL's host"],
  [/SSL alert number/, 'it does not accept tls.cert'],
] as const;

export type Request<T> = (docker: Docker, options: { abortSignal?: AbortSignal }) => Promise<T>;

export interface Capacity {
  cpus: number;
  memoryBytes: number;
  version: string;
  /** The engine is in Docker Desktop's virtual machine, whose loopback is not the user's. */
  isDesktop: boolean;
}

/** One host's Docker API, behind policies of its own. `Engine` says what each kind of call is for. */
export class EngineLink {
  /** As last read. Forgotten at each failure, since what comes back may be a resized machine. */
  capacity?: Capacity;
  /** Why its last probe failed. While there is a reason, no other call is tried. */
  private silence?: Error;
  private client?: Docker;
  private heldAtMs = -Infinity;
  private readonly connections: EngineConnections;
  private readonly policies: CallPolicies;

  /** @param timeoutFactor multiplies every timeout, for a slow host. */
  constructor(
    name: string,
    address: EngineAddress,
    private readonly timeoutFactor = 1,
  ) {
    this.connections = new EngineConnections(address);
    this.policies = new CallPolicies(name);
  }

  async read<T>(request: Request<T>): Promise<T> {
    this.assertHeard();
    const attempt = () => this.guarded(request, READ_TIMEOUT_MS);
    return this.policies.retry(attempt).catch(asOutage);
  }

  async change<T>(request: Request<T>): Promise<T> {
    const { work, signal } = currentContext();
    const heldForMs = this.heldAtMs + HOLD.forMs - performance.now();
    if (work?.isUrgent === false && heldForMs > 0) await pause(heldForMs, signal);
    return this.guarded(request, CHANGE_TIMEOUT_MS).catch(asOutage);
  }

  holdRoutineChanges(): void {
    if (performance.now() - this.heldAtMs > HOLD.atMostEveryMs) this.heldAtMs = performance.now();
  }

  async stream<T>(request: Request<T>, signal?: AbortSignal): Promise<T> {
    await currentContext().work?.whenHeld();
    this.assertHeard();
    const docker = this.client ?? (await this.read((client) => Promise.resolve(client)));
    return request(docker, { abortSignal: signal }).catch((error: unknown) => {
      signal?.throwIfAborted();
      throw this.translate(error);
    });
  }

  /**
   * Resolves to why the engine is not answering, if it is not. All that waits on it then fails at
   * once, and does not hold its slot until a timeout.
   */
  async probe(): Promise<Error | undefined> {
    try {
      await this.ping(PROBE_TIMEOUT_MS);
      this.silence = undefined;
    } catch (error) {
      const words = messageOf(error).trim();
      this.silence = new Error(CAUSES.find(([pattern]) => pattern.test(words))?.[1] ?? words);
      this.client = this.capacity = undefined;
      this.connections.closeAll();
    }
    this.policies.holdOpen(this.silence !== undefined);
    return this.silence;
  }

  /** Unlike `probe`, it leaves other calls as they are, whatever the answer. */
  answersWithin(timeoutMs: number): Promise<boolean> {
    return this.ping(timeoutMs).then(
      () => true,
      (err: unknown) => {
        log.debug({ err }, 'Docker did not answer a ping');
        return false;
      },
    );
  }

  /** For when it is probed no more. */
  trust(): void {
    this.silence = undefined;
    this.policies.holdOpen(false);
  }

  close(): void {
    this.connections.closeAll();
    this.policies.close();
  }

  private async ping(timeoutMs: number): Promise<void> {
    await this.within(timeoutMs).execute(async ({ signal }) => {
      this.client ??= await connectDocker(this.connections, signal);
      await get(this.client, '/_ping', { abortSignal: signal });
    });
  }

  private within(timeoutMs: number) {
    return timeout(timeoutMs * this.timeoutFactor, TimeoutStrategy.Aggressive);
  }

  private assertHeard(): void {
    if (!this.silence) return;
    this.policies.countRefusal();
    throw new Outage(ENGINE_UNREACHABLE, { cause: this.silence });
  }

  private async guarded<T>(request: Request<T>, timeoutMs: number): Promise<T> {
    const { signal, work } = currentContext();
    await work?.whenHeld();
    signal?.throwIfAborted();
    this.assertHeard();
    const attempt = async ({ signal: abortSignal }: { signal: AbortSignal }) => {
      this.client ??= await connectDocker(this.connections, abortSignal);
      return request(this.client, { abortSignal });
    };
    // A call that has waited for a slot would else run in the context of the one that freed it.
    const timed = AsyncResource.bind(async () => {
      try {
        signal?.throwIfAborted();
        return await this.within(timeoutMs).execute(attempt, signal);
      } catch (error) {
        signal?.throwIfAborted();
        const failure = this.translate(error);
        if (failure instanceof Outage && !(failure.cause instanceof DockerError)) throw failure;
        return failure;
      }
    });
    const answer = await this.policies.guard(work?.isUrgent ?? false, timed);
    if (answer instanceof DockerError || answer instanceof Outage) throw answer;
    return answer;
  }

  private translate(error: unknown): DockerError | Outage {
    if (error instanceof Error && 'statusCode' in error) {
      const words = error.message.replace(/^\(HTTP code \d+\) .*? - /, '').trim();
      const status = STOPPED_MEANWHILE.test(words) ? CONFLICT : Number(error.statusCode);
      const refusal = new DockerError(status, words);
      if (!SWARM_TROUBLE.test(words)) return refusal;
      return new Outage(`The network between the hosts is not ready: ${words}`, { cause: refusal });
    }
    this.client = this.capacity = undefined;
    log.debug({ err: error }, 'Docker call failed');
    const isSilence = codeOf(error) !== undefined || isTaskCancelledError(error);
    return new Outage(
      isSilence ? ENGINE_UNREACHABLE : `The Docker engine is unusable: ${messageOf(error)}`,
      {
        cause: error,
      },
    );
  }
}

function asOutage(error: unknown): never {
  if (isBrokenCircuitError(error)) throw new Outage(ENGINE_UNREACHABLE);
  if (isBulkheadRejectedError(error)) throw new Outage('The Docker engine is overloaded.');
  throw error;
}
