// The line protocol between a worker and the supervisor in a function's container. The supervisor
// runs each `seq` once and answers a duplicate from memory, so a call can safely be sent again.
import { hash } from 'node:crypto';
import { z } from 'zod';

export interface FunctionCall {
  /** Counts a container's calls from 1. */
  seq: number;
  timeoutMs: number;
  maxOutputBytes: number;
  maxResultBytes: number;
  payload: Buffer;
  /** Whether the payload is also passed in the environment variable `PAYLOAD`. */
  isText: boolean;
  context: object;
  /** A warm process serves only calls with the same `launch` as its first call. */
  launch: { folder: string; command: string[]; env: Record<string, string> };
}

const REPLY = z.object({
  seq: z.number(),
  /** Null for a handler, whose process keeps running. */
  exitCode: z.int32().nullable(),
  durationMs: z.int32(),
  /** The limit that stopped the call, if any. */
  stopped: z.enum(['timeout', 'memory', 'output', 'result']).nullable(),
  output: z.string().transform((text) => Buffer.from(text, 'base64')),
  /**
   * Empty for a script. For a handler: `R` and the result as JSON, `J` and why the result is not
   * JSON, `E` and the error that it threw, or `B` if it began and did not finish.
   */
  outcome: z.string(),
  /** The environment of the launch with which the call was run. */
  env: z.record(z.string(), z.string()),
});
const MESSAGE = z.union([
  REPLY,
  z.object({ version: z.string().max(64) }),
  z.object({ isGarbled: z.literal(true) }),
]);

export type FunctionReply = z.output<typeof REPLY>;
export type SupervisorMessage = z.output<typeof MESSAGE>;

/**
 * The leading line break ends any line that a crashed worker left half written, and the checksum
 * exposes that line.
 */
export function encodeCall(call: FunctionCall, mark: string): string {
  const json = JSON.stringify({ ...call, mark, payload: call.payload.toString('base64') });
  return `\n${hash('sha256', json)}${json}\n`;
}

/** Returns undefined for the rest of a line that began before this worker attached. */
export function decodeMessage(line: string): SupervisorMessage | undefined {
  if (!line.startsWith('{')) return undefined;
  try {
    return MESSAGE.safeParse(JSON.parse(line)).data;
  } catch {
    return undefined;
  }
}
