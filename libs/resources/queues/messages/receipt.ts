import { quote } from '#platform';
import { invalidQueueField } from '../queue-error.js';

/** Identifies one receive of a message. The next receive gives the message another `token`. */
export interface Receipt {
  seq: number;
  token: string;
}

const HANDLE = /^([\da-f]{8})-(\d{1,15})-([\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12})$/;

export const handleOf = (queue: { id: string }, { seq, token }: Receipt): string =>
  `${queue.id.slice(0, 8)}-${seq}-${token}`;

export function receiptOf(queue: { id: string }, handle: string, field: string): Receipt {
  const [, prefix, seq, token] = HANDLE.exec(handle.trim()) ?? [];
  if (token && prefix === queue.id.slice(0, 8)) return { seq: Number(seq), token };
  const fault = `must be one that a receive from this queue gave, not ${quote(handle)}`;
  throw invalidQueueField('ReceiptHandleIsInvalid', field, fault);
}
