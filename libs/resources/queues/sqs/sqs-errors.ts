import type { ApiError, ErrorType } from '#platform';
import { SignatureError } from '#resources/identity';
import { QueueError } from '../queue-error.js';

const BY_TYPE: Partial<Record<ErrorType, string>> = {
  NOT_FOUND: 'QueueDoesNotExist',
  FORBIDDEN: 'AccessDenied',
  RATE_LIMITED: 'RequestThrottled',
  RESOURCE_LIMIT_EXCEEDED: 'OverLimit',
  CONFLICT: 'ServiceUnavailable',
  UNAVAILABLE: 'ServiceUnavailable',
  INTERNAL: 'InternalFailure',
};

const BY_SIGNATURE: Record<SignatureError['reason'], string> = {
  unsigned: 'InvalidSecurity',
  unknown_key: 'InvalidClientTokenId',
  mismatch: 'SignatureDoesNotMatch',
  skewed: 'RequestExpired',
  expired: 'RequestExpired',
};

/** Any other error is a 400. */
const STATUSES: Record<string, number> = {
  AccessDenied: 403,
  InvalidClientTokenId: 403,
  InvalidSecurity: 403,
  OverLimit: 403,
  RequestThrottled: 403,
  SignatureDoesNotMatch: 403,
  ReceiptHandleIsInvalid: 404,
  ResourceNotFoundException: 404,
  InternalFailure: 500,
  ServiceUnavailable: 503,
};

/** The codes of the older query protocol, where they differ. Clients still show and match those. */
const QUERY_CODES: Record<string, string> = {
  QueueDoesNotExist: 'AWS.SimpleQueueService.NonExistentQueue',
  QueueNameExists: 'QueueAlreadyExists',
  ...Object.fromEntries(
    [
      'BatchEntryIdsNotDistinct',
      'BatchRequestTooLong',
      'EmptyBatchRequest',
      'InvalidBatchEntryId',
      'MessageNotInflight',
      'TooManyEntriesInBatchRequest',
      'UnsupportedOperation',
    ].map((code) => [code, `AWS.SimpleQueueService.${code}`]),
  ),
};

function nameOf(error: ApiError): string {
  if (error instanceof QueueError) return error.sqsCode;
  if (error instanceof SignatureError) return BY_SIGNATURE[error.reason];
  return BY_TYPE[error.type] ?? 'InvalidParameterValue';
}

export function sqsErrorOf(error: ApiError) {
  const name = nameOf(error);
  const status = STATUSES[name] ?? 400;
  return { name, status, code: QUERY_CODES[name] ?? name, isSenderFault: status < 500 };
}
