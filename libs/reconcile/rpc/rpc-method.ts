import { Handles } from '#platform';
import type { ErrorType, Hook } from '#platform';

/** A method that the api calls on a worker. Its input and output travel as JSON. */
export interface RpcMethod<Input, Output> {
  name: string;
  /** How many calls of this method one tenant may have under way in one api process. */
  perTenant: number;
  /** Carries the types, and is never set. */
  signature?: (input: Input) => Output;
}

export type InputOf<Method> = Method extends RpcMethod<infer Input, unknown> ? Input : never;

export const hookOf = <Input, Output>({
  name,
}: Omit<RpcMethod<Input, Output>, 'perTenant'>): Hook<[input: Input], Output> => ({
  name: `rpc ${name}`,
});

/** Marks the method of a worker's provider that answers `method`. */
export const Serves = <Input, Output>(method: RpcMethod<Input, Output>) => Handles(hookOf(method));

export interface RpcRequest {
  name: string;
  input: unknown;
  timeoutMs: number;
  requestId?: string;
  traceparent?: string;
}

export interface RpcReply {
  output?: unknown;
  error?: { type: ErrorType; message: string };
}

export const rpcKeys = (prefix: string) => ({
  queue: `${prefix}:calls`,
  request: (id: string) => `${prefix}:question:${id}`,
  reply: (id: string) => `${prefix}:reply:${id}`,
});
