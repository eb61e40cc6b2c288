import type { ApiError, ErrorType } from '#platform';
import { SignatureError } from '#resources/identity';
import { S3_ERRORS, StorageError } from '../storage-error.js';

const BY_SIGNATURE = {
  unsigned: 'AccessDenied',
  expired: 'AccessDenied',
  unknown_key: 'InvalidAccessKeyId',
  mismatch: 'SignatureDoesNotMatch',
  skewed: 'RequestTimeTooSkewed',
};

const BY_TYPE: Partial<Record<ErrorType, [string, number]>> = {
  INVALID_INPUT: ['InvalidArgument', 400],
  FORBIDDEN: ['AccessDenied', 403],
  CONFLICT: ['OperationAborted', 409],
  // Not a 429, which clients would retry in vain.
  QUOTA_EXCEEDED: ['QuotaExceeded', 403],
  RESOURCE_LIMIT_EXCEEDED: ['LimitExceeded', 400],
  RATE_LIMITED: ['SlowDown', 503],
  UNAVAILABLE: ['ServiceUnavailable', 503],
};

export function s3ErrorOf(error: ApiError): { code: string; status: number } {
  if (error instanceof StorageError)
    return { code: error.s3Code, status: S3_ERRORS[error.s3Code][1] };
  if (error instanceof SignatureError) return { code: BY_SIGNATURE[error.reason], status: 403 };
  const [code, status] = BY_TYPE[error.type] ?? ['InternalError', 500];
  return { code, status };
}
