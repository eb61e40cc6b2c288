// Each route's input and answer, read from the generated types.
import type { components, paths } from './generated/schema.js';

export type Schemas = components['schemas'];

type Method = 'get' | 'post' | 'put' | 'patch' | 'delete';

/** Such as `GET /instances/{id}`. */
export type Route = {
  [Path in keyof paths]: {
    [M in Method]: paths[Path][M] extends object ? `${Uppercase<M>} ${Path}` : never;
  }[Method];
}[keyof paths];

type Operation<R> = R extends `${infer M} ${infer Path extends keyof paths}`
  ? paths[Path][Lowercase<M> & Method]
  : never;

type ContentOf<Holder> = Holder extends { content: infer Content } ? Content : never;
type Success<R> = Operation<R> extends { responses: infer All } ? All[keyof All] : never;

/** What is in its envelope. An answer that is not JSON is text, and is better read as a stream. */
export type Data<R extends Route> = [ContentOf<Success<R>>] extends [never]
  ? undefined
  : ContentOf<Success<R>> extends { 'application/json': infer Json }
    ? Json extends { data: infer Inner }
      ? Inner
      : Json
    : string;

type Takes<R> = Operation<R> extends { requestBody?: infer It } ? ContentOf<It> : never;

export type Body<R extends Route> = [Takes<R>] extends [never]
  ? undefined
  : Takes<R> extends { 'application/json': infer Json }
    ? Json | (Takes<R> extends { 'application/yaml': unknown } ? string : never)
    : Takes<R> extends { 'multipart/form-data': unknown }
      ? FormData
      : Blob | string;

type Parameters<R> = Operation<R> extends { parameters: infer All } ? All : never;

interface RequestOptions {
  /** Seconds to wait for a change to settle, from 0 to 120. */
  wait?: number;
  /** Act only on this `version`. */
  ifMatch?: number;
  /** For a POST that another process may repeat. By default each call has a new one. */
  idempotencyKey?: string;
  signal?: AbortSignal;
}

export type Input<R extends Route> = RequestOptions &
  Omit<Parameters<R>, 'header' | 'cookie'> &
  (undefined extends Body<R>
    ? { body?: undefined }
    : Record<string, never> extends Body<R>
      ? { body?: Body<R> }
      : { body: Body<R> });

export type Arguments<R extends Route> =
  Record<string, never> extends Input<R> ? [input?: Input<R>] : [input: Input<R>];

/** The same for any route, unchecked. */
export interface Request extends RequestOptions {
  path?: Record<string, string | number>;
  query?: Record<string, unknown>;
  body?: unknown;
}

export interface Answer<Inner = unknown> {
  data: Inner;
  meta?: Schemas['MetaDto'];
}
