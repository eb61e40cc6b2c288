import type { FunctionReply } from '#drivers';
import { ApiError, BYTES_PER_MB, MAX_BODY_DEPTH, parseJsonBody } from '#platform';
import { sanitizeReason } from '#reconcile';
import { Masker } from '#resources/secrets';
import { KEPT_LOG_CHARACTERS, MAX_OUTPUT_BYTES, MAX_RESULT_BYTES } from '../../limits.js';
import type { InvocationOutcome } from '../invocations.store.js';

/** The first letter of a reply's `outcome`. A script's outcome is empty. */
const OUTCOME_TAGS = { returned: 'R', notJson: 'J', threw: 'E', unfinished: 'B' };

/** Masking a shorter value would spoil the log, and give the value away by the gaps. */
const SHORTEST_MASKED = 4;

const SILENT_SCRIPT = 'The file has no handler, so it ran as a script. It printed nothing.';

export interface CallSettings {
  timeoutSeconds: number;
  memoryMb: number;
  /** The values to mask in what the call printed or threw. */
  secrets: string[];
}

export const outOfMemoryReason = (memoryMb: number): string =>
  `It ran out of its ${memoryMb} MB of memory.`;

export const limitReason = (
  limit: NonNullable<FunctionReply['stopped']>,
  settings: CallSettings,
): string =>
  ({
    timeout: `It was stopped at its timeout of ${settings.timeoutSeconds} s.`,
    memory: outOfMemoryReason(settings.memoryMb),
    output: `It was stopped for printing over ${MAX_OUTPUT_BYTES / BYTES_PER_MB} MiB.`,
    result: `Its result is over the limit of ${MAX_RESULT_BYTES / BYTES_PER_MB} MiB.`,
  })[limit];

/** What a supervisor's reply means for the invocation. */
export async function outcomeOf(
  reply: FunctionReply,
  settings: CallSettings,
): Promise<InvocationOutcome> {
  const { exitCode, stopped, outcome, durationMs } = reply;
  const masker = new Masker(
    settings.secrets.filter((secret) => secret.trim().length >= SHORTEST_MASKED),
  );
  const logs = shortened(await masker.maskWhole(reply.output.toString(), stopped !== null));
  const base = { durationMs, logs: logs.replaceAll('\0', '\uFFFD'), result: null };
  const failed = (statusReason: string): InvocationOutcome => ({
    ...base,
    status: 'FAILED',
    statusReason,
    statusCode: exitCode || 1,
  });
  if (stopped) return failed(limitReason(stopped, settings));

  const text = outcome.slice(1);
  switch (outcome.slice(0, 1)) {
    case OUTCOME_TAGS.threw:
      return failed(sanitizeReason(`Its handler threw ${await masker.maskWhole(text)}`));
    case OUTCOME_TAGS.notJson:
      return failed(sanitizeReason(`Its result is not JSON. ${await masker.maskWhole(text)}`));
    case OUTCOME_TAGS.unfinished:
      return failed(`It exited with code ${exitCode ?? 0} before its handler was done.`);
    case OUTCOME_TAGS.returned:
      if (!isPresentable(text))
        return failed(`Its result is not JSON of at most ${MAX_BODY_DEPTH} levels.`);
      return { ...base, status: 'SUCCESS', statusReason: '', statusCode: 0, result: text };
    default:
      if (exitCode) return failed(`It exited with code ${exitCode}. See its logs.`);
      return { ...base, status: 'SUCCESS', statusReason: logs ? '' : SILENT_SCRIPT, statusCode: 0 };
  }
}

/** Whether the API can parse the result and send it back as JSON. */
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
