// OTLP's JSON encoding of logs, and what an endpoint's answer means. All of it is pure.
import { z } from 'zod';
import type { Reply } from '#platform';
import { withReason } from '#reconcile';
import type { LogEntryDto } from '../../log.dto.js';

const MAX_QUOTED_CHARACTERS = 200;
/** The request itself is at fault, so sending it again would not help. */
const REFUSED_FOR_GOOD = [400, 413, 422];

const PARTIAL_SUCCESS = z.object({
  partialSuccess: z.object({
    rejectedLogRecords: z.coerce.number().int().nonnegative().default(0),
    errorMessage: z.string().default(''),
  }),
});

const attributesOf = (values: Record<string, string | undefined>) =>
  Object.entries(values).flatMap(([key, stringValue]) =>
    stringValue === undefined ? [] : { key, value: { stringValue } },
  );

const recordOf = ({ id, timestamp, stream, message }: LogEntryDto) => ({
  timeUnixNano: `${Date.parse(timestamp)}${timestamp.slice(-7, -1)}`,
  body: { stringValue: message },
  attributes: attributesOf({ 'log.iostream': stream, 'log.record.uid': id }),
});

/** The body of an export request. */
export function exportRequestOf(tenantId: string, entries: LogEntryDto[]): string {
  const byResource = new Map<string, { first: LogEntryDto; logRecords: object[] }>();
  for (const entry of entries) {
    const resource = byResource.get(entry.resource_id) ?? { first: entry, logRecords: [] };
    resource.logRecords.push(recordOf(entry));
    byResource.set(entry.resource_id, resource);
  }
  const resourceLogs = [...byResource.values()].map(({ first, logRecords }) => ({
    resource: {
      attributes: attributesOf({
        'service.name': first.group_name ?? first.resource_name,
        'service.instance.id': first.resource_id,
        'cloudyard.tenant.id': tenantId,
        'cloudyard.resource.type': first.resource_type,
        'cloudyard.resource.name': first.resource_name,
        'cloudyard.group.id': first.group_id,
      }),
    },
    scopeLogs: [{ scope: { name: 'cloudyard' }, logRecords }],
  }));
  return JSON.stringify({ resourceLogs });
}

export interface ExportResult {
  /** The request is to be sent again. */
  isRetried: boolean;
  retryAfterMs?: number;
  refusedLines: number;
  reason: string | null;
}

function partialSuccessIn(response: string) {
  try {
    return PARTIAL_SUCCESS.safeParse(JSON.parse(response)).data?.partialSuccess;
  } catch (error) {
    // Some endpoints answer a success with no body, or with plain text.
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

export function resultOf(
  { isSuccess, statusCode, response, retryAfterMs }: Reply,
  lineCount: number,
): ExportResult {
  const quoting = (sentence: string, text: string) =>
    withReason(sentence, text.replace(/\s+/g, ' ').trim().slice(0, MAX_QUOTED_CHARACTERS));
  if (isSuccess && response.trimStart().startsWith('<')) {
    const reason =
      'The endpoint answered with a web page, such as one to sign in, and not with OTLP.';
    return { isRetried: true, refusedLines: 0, reason };
  }
  if (isSuccess) {
    const { rejectedLogRecords = 0, errorMessage = '' } = partialSuccessIn(response) ?? {};
    const refusedLines = Math.min(rejectedLogRecords, lineCount);
    const reason =
      refusedLines > 0
        ? quoting(`The endpoint refused ${refusedLines} lines.`, errorMessage)
        : null;
    return { isRetried: false, refusedLines, reason };
  }
  const reason =
    statusCode === 0 ? response : quoting(`The endpoint answered ${statusCode}.`, response);
  const isRetried = !REFUSED_FOR_GOOD.includes(statusCode);
  return { isRetried, retryAfterMs, refusedLines: isRetried ? 0 : lineCount, reason };
}
