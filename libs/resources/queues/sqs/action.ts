import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { SignedAction } from '#resources/identity';
import { QueueError } from '../queue-error.js';

export interface Action extends SignedAction {
  /** The field that names the one queue which the action concerns, if there is one. */
  queueField?: string;
  run(input: unknown, request: FastifyRequest): Promise<unknown>;
}

export type Actions = Record<string, Action>;

export const READ = { access: 'queue:read' } as const;
export const TRAFFIC = { access: 'queue:write', isChange: true, isTraffic: true } as const;
export const changeRule = (verb: 'create' | 'write' | 'delete') =>
  ({ access: `queue:${verb}`, isChange: true }) as const;

/** Declares an action. Fields that its shape does not name are ignored, as SQS ignores them. */
export function action<Shape extends z.ZodRawShape>(
  rule: SignedAction,
  shape: Shape,
  run: (input: z.output<z.ZodObject<Shape>>, request: FastifyRequest) => Promise<unknown>,
): Action {
  const schema = z.object(shape);
  const queueField = ['QueueUrl', 'QueueName'].find((field) => field in shape);
  return { ...rule, queueField, run: (input, request) => run(parse(schema, input), request) };
}

export function parse<T>(schema: z.ZodType<T>, input: unknown): T {
  const result = schema.safeParse(input, { reportInput: true });
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const name = issue?.path.join('.').slice(0, 200) || 'The request';
  if (issue?.input === undefined) throw new QueueError('MissingParameter', `${name} is required.`);
  throw new QueueError('InvalidParameterValue', `${name} is invalid: ${issue.message}.`);
}

/** A field that may be left out, or be null. */
export const optionalField = <T extends z.ZodType>(schema: T) =>
  schema.nullish().transform((value) => value ?? undefined);

export function integerIn({ min, max }: { min: number; max: number }) {
  const error = `it must be a whole number from ${min} to ${max}`;
  return z.int({ error }).min(min, error).max(max, error);
}
