import type { FunctionReply } from '#drivers';
import { ApiError, BYTES_PER_MB, MAX_BODY_DEPTH, parseJsonBody } from '#platform';
import { sanitizeReason } from '#reconcile';
import { Masker } from '#resources/secrets';
import type { Ending } from '../invocation-finisher.js';
import { KEPT_LOG_CHARACTERS, MAX_OUTPUT_BYTES, MAX_RESULT_BYTES } from '../../limits.js';

/** Masking a shorter value would spoil the log, and give the value away by the gaps. */
const SHORTEST_MASKED = 4;

const SILENT_SCRIPT = 'The file has no handler, so it ran as a script. It printed nothing.';

export interface Terms {
  timeoutSeconds: number;
  memoryMb: number;
  secrets: string[];
}

export const limitReason = (limit: NonNullable<FunctionReply['stopped']>, terms: Terms): string =>
  ({
    timeout: `It was stopped at its timeout of ${terms.timeoutSeconds} s.`,
    memory: `It ran out of its ${terms.memoryMb} MB of memory.`,
    output: `It was stopped for printing over ${MAX_OUTPUT_BYTES / BYTES_PER_MB} MiB.`,
    result: `Its result is over the limit of ${MAX_RESULT_BYTES / BYTES_PER_MB} MiB.`,
  })[limit];

/** What a supervisor's reply means for the invocation. */
export async function endingOf(reply: FunctionReply, terms: Terms): Promise<Ending> {
  const { exitCode, stopped, outcome, durationMs } = reply;
  const masker = new Masker(terms.secrets.filter((it) => it.trim().length >= SHORTEST_MASKED));
  const logs = shortened(await masker.maskWhole(reply.output.toString(), stopped !== null));
  const base = { durationMs, logs: logs.replaceAll('\0', '\uFFFD'), result: null };
  const failed = (statusReason: string): Ending => ({
    ...base,
    status: 'FAILED',
    statusReason,
    statusCode: exitCode || 1,
  });
  const kind = outcome.slice(0, 1);
  const text = outcome.slice(1);

  if (stopped) return failed(limitReason(stopped, terms));
  if (kind === 'E')
    return failed(sanitizeReason(`Its handler threw ${await masker.maskWhole(text)}`));
  if (kind === 'J')
    return failed(sanitizeReason(`Its result is not JSON. ${await masker.maskWhole(text)}`));
  if (kind === 'B')
    return failed(`It exited with code ${exitCode ?? 0} before its handler was done.`);
  if (kind !== 'R' && exitCode) return failed(`It exited with code ${exitCode}. See its logs.`);
  if (kind === 'R' && !isPresentable(text)) {
    return failed(`Its result is not JSON of at most ${MAX_BODY_DEPTH} levels.`);
  }
  const result = kind === 'R' ? text : null;
  const statusReason = kind === 'R' || logs ? '' : SILENT_SCRIPT;
  return { ...base, status: 'SUCCESS', statusReason, statusCode: 0, result };
}

function isPresentable(json: string): boolean {
  try {
    const isBare = !json.includes('\0') && !json.startsWith('\uFEFF');
    return isBare && parseJsonBody(Buffer.from(json)) !== undefined;
  } catch (error) {
    if (error instanceof ApiError) return false;
    throw error;
  }
}

function shortened(text: string): string {
  const excess = text.length - KEPT_LOG_CHARACTERS;
  const half = KEPT_LOG_CHARACTERS / 2;
  if (excess <= 0) return text;
  return `${text.slice(0, half)}\n[${excess} characters left out]\n${text.slice(-half)}`;
}
