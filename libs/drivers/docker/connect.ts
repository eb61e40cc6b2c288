import type { Duplex } from 'node:stream';
import { inspect } from 'node:util';
import Docker from 'dockerode';
import { currentContext, endSpan, startSpan } from '#platform';
import { EngineConnections } from './engine-connections.js';

/** The API versions that the drivers are written for, as the number after `1.`. */
const OLDEST_API = 41;
const NEWEST_API = 47;

/** An image's name may hold slashes. */
const OBJECT_IN_PATH = /^(\/\w+)\/(?!(?:json|create|init|join|leave|load|get)$)(?:.+(?=\/\w+$)|.+)/;

const minor = (version: string) => Number(version.split('.')[1]);

/**
 * A client that speaks an API version which the engine accepts.
 * @param to an engine's connections, or a `DOCKER_HOST`.
 */
export async function connectDocker(
  to: EngineConnections | string,
  signal?: AbortSignal,
): Promise<Docker> {
  const { options } = typeof to === 'string' ? new EngineConnections({ url: to }) : to;
  // An engine that is shutting down stops listening, but still obeys open connections. Through one
  // we would start again the containers that it is stopping, and leave them stuck.
  const address = { ...options, headers: { Connection: 'close' } };
  const version = await get(withoutDebugInspection(new Docker(address)), '/version', {
    abortSignal: signal,
  });
  const engine = version as Docker.DockerVersion;

  if (minor(engine.ApiVersion) < OLDEST_API) {
    throw new Error(`version ${engine.Version} is too old; Cloudyard needs 20.10 or later`);
  }
  const preferred = Math.min(minor(engine.ApiVersion), NEWEST_API);
  const agreed = Math.max(preferred, minor(engine.MinAPIVersion));
  return withTracing(withoutDebugInspection(new Docker({ ...address, version: `v1.${agreed}` })));
}

/**
 * docker-modem inspects each request to its full depth, for a debug line that is then dropped. With
 * an abort signal in the request, that takes half of a busy worker's time.
 *
 * This patch and the next replace undocumented methods, so dockerode and docker-modem are pinned.
 * `test/ops/library-internals.test.js` checks this one, and `test/ops/tracing.test.js` the next.
 */
function withoutDebugInspection(docker: Docker): Docker {
  type Build = (request: object, ...rest: unknown[]) => void;
  const modem = docker.modem as unknown as { buildRequest: Build };
  const build = modem.buildRequest.bind(modem);
  const shortInspection = { [inspect.custom]: () => 'a request' };
  modem.buildRequest = (request, ...rest) =>
    build(Object.assign(request, shortInspection), ...rest);
  return docker;
}

/** Gives each call that is made within a trace a span, which ends when the engine begins to answer. */
function withTracing(docker: Docker): Docker {
  const dial = docker.modem.dial.bind(docker.modem);
  docker.modem.dial = (call, answered) => {
    const { span: parent, hostId } = currentContext();
    if (!parent) return dial(call, answered);
    const route = call.path.replace(/\?.*/, '').replace(OBJECT_IN_PATH, '$1/{id}');
    const span = startSpan('call', `docker ${call.method} ${route}`, { host_id: hostId }, parent);
    dial(call, (error: Error | null, answer) => {
      const isAbsence = error && 'statusCode' in error && error.statusCode === 404;
      endSpan(span, Boolean(error) && !isAbsence);
      answered?.(error, answer);
    });
  };
  return docker;
}

interface Get {
  options?: Record<string, unknown>;
  authconfig?: object;
  abortSignal?: AbortSignal;
  isStream?: boolean;
}

/** For the calls that dockerode lacks, cannot abort, or would hold in memory whole. */
export function get(docker: Docker, path: string, request: Get): Promise<unknown> {
  return dial(docker, { path: request.options ? `${path}?` : path, method: 'GET', ...request });
}

/** For a call that takes its options in the URL, and an archive or nothing as its body. */
export function post(
  docker: Docker,
  path: string,
  request: Get & { file?: Buffer },
): Promise<unknown> {
  return dial(docker, { path: `${path}?`, method: 'POST', file: Buffer.alloc(0), ...request });
}

/** A container's standard streams. dockerode's own `attach` sends a body, which can reach stdin. */
export function attach(docker: Docker, id: string, request: Get): Promise<Duplex> {
  const options = { stream: true, stdin: true, stdout: true, stderr: true };
  const upgrade = { method: 'POST', hijack: true, isStream: true, file: Buffer.alloc(0), options };
  return dial(docker, {
    path: `/containers/${id}/attach?`,
    ...upgrade,
    ...request,
  }) as Promise<Duplex>;
}

/** Starts an exec that has been created, and gives its standard streams. */
export function startExec(docker: Docker, id: string, terminal: object = {}): Promise<Duplex> {
  const options = { Detach: false, ...terminal };
  const upgrade = { method: 'POST', hijack: true, isStream: true, options };
  return dial(docker, { path: `/exec/${id}/start`, ...upgrade }) as Promise<Duplex>;
}

function dial(docker: Docker, call: { path: string; method: string }): Promise<unknown> {
  return new Promise((resolve, reject) => {
    docker.modem.dial({ ...call, statusCodes: { 200: true, 204: true } }, (error, answer) => {
      if (error) reject(error);
      else resolve(answer);
    });
  });
}
