export { Client } from './client.js';
export type { ClientOptions } from './client.js';
export { ApiError, unlessMissing, Unreachable } from './errors.js';
export { hasFailed, untilSettled } from './observed.js';
export type { Health, Observed } from './observed.js';
export { printable, printableJson, printableLine } from './printable.js';
export { replicasAt } from './replicas.js';
export type { Answer, Body, Data, Input, Request, Route, Schemas } from './routes.js';
// eslint-disable-next-line @typescript-eslint/no-deprecated -- It was released.
export { standingOf } from './status-words.js';
export type { Standing } from './status-words.js';
