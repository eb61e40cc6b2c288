import { unlessMissing } from '#client';
import type { Client, Request } from '#client';
import { isRow } from '../terminal/print.js';
import type { Row } from '../terminal/print.js';
import { findOperation, OPERATIONS } from './operations.js';
import type { Operation } from './operations.js';

/** The resource whose status tells how a change is going. */
export interface Subject {
  getter: Operation;
  /** For a resource that is made without a name, this is unknown until the response. */
  ref?: string;
}

/** The resource that a route is under, if it can be read. */
export function ownerOf(
  { path, parameters: [first] }: Operation,
  request: Request,
): Subject | undefined {
  const getter = findOperation(`GET ${path.slice(0, path.indexOf('}') + 1)}`);
  if (!first || getter?.gives !== 'one') return undefined;
  return { getter, ref: request.path?.[first]?.toString() };
}

export function subjectOf(operation: Operation, request: Request): Subject | undefined {
  const owner = ownerOf(operation, request);
  const { name, new_volume_name: ref = name } = isRow(request.body) ? request.body : {};
  const getter = OPERATIONS.find(
    ({ method, path, parameters, answer }) =>
      method === 'GET' &&
      path.endsWith('}') &&
      parameters.length === 1 &&
      answer?.name === operation.answer?.name,
  );
  const isNew = operation.method === 'POST' && (getter !== owner?.getter || ref !== undefined);
  return getter && isNew ? { getter, ref: ref as string | undefined } : owner;
}

/** Undefined if it does not exist. */
export async function look(
  client: Client,
  { getter, ref = '' }: Subject,
): Promise<Row | undefined> {
  const path = Object.fromEntries(getter.parameters.map((name) => [name, ref]));
  const answer = await client.answer(getter.route, { path }).catch(unlessMissing);
  return answer?.data as Row | undefined;
}
