import { ApiError } from '#platform';
import type { ErrorType } from '#platform';

/**
 * The errors that S3 tells apart, under its names: each one's type in the API, and status in S3.
 */
export const S3_ERRORS = {
  InvalidArgument: ['INVALID_INPUT', 400],
  InvalidBucketName: ['INVALID_INPUT', 400],
  InvalidDigest: ['INVALID_INPUT', 400],
  InvalidPart: ['INVALID_INPUT', 400],
  InvalidPartOrder: ['INVALID_INPUT', 400],
  InvalidRequest: ['INVALID_INPUT', 400],
  IncompleteBody: ['INVALID_INPUT', 400],
  EntityTooSmall: ['INVALID_INPUT', 400],
  KeyTooLongError: ['INVALID_INPUT', 400],
  MalformedXML: ['INVALID_INPUT', 400],
  MetadataTooLarge: ['INVALID_INPUT', 400],
  NotImplemented: ['INVALID_INPUT', 501],
  BadDigest: ['CONFLICT', 400],
  XAmzContentSHA256Mismatch: ['CONFLICT', 400],
  BucketAlreadyExists: ['CONFLICT', 409],
  BucketAlreadyOwnedByYou: ['CONFLICT', 409],
  BucketNotEmpty: ['CONFLICT', 409],
  NoSuchBucket: ['BUCKET_NOT_FOUND', 404],
  NoSuchKey: ['OBJECT_NOT_FOUND', 404],
  NoSuchVersion: ['OBJECT_NOT_FOUND', 404],
  NoSuchUpload: ['NOT_FOUND', 404],
  PreconditionFailed: ['VERSION_MISMATCH', 412],
  EntityTooLarge: ['OBJECT_TOO_LARGE', 400],
  InvalidRange: ['RANGE_NOT_SATISFIABLE', 416],
} as const satisfies Record<string, [ErrorType, number]>;

export class StorageError extends ApiError {
  constructor(
    readonly s3Code: keyof typeof S3_ERRORS,
    message: string,
    details?: Record<string, unknown>,
  ) {
    super(S3_ERRORS[s3Code][0], message, details);
  }
}
