import { ApiError } from '#platform';
import type { ErrorType } from '#platform';

/**
 * The errors that SQS tells apart, under its names, with the type that each has in the REST API.
 */
const ERROR_TYPES = {
  InvalidParameterValue: 'INVALID_INPUT',
  MissingParameter: 'INVALID_INPUT',
  InvalidMessageContents: 'INVALID_INPUT',
  InvalidAttributeName: 'INVALID_INPUT',
  InvalidAttributeValue: 'INVALID_INPUT',
  ReceiptHandleIsInvalid: 'INVALID_INPUT',
  EmptyBatchRequest: 'INVALID_INPUT',
  TooManyEntriesInBatchRequest: 'INVALID_INPUT',
  BatchEntryIdsNotDistinct: 'INVALID_INPUT',
  InvalidBatchEntryId: 'INVALID_INPUT',
  BatchRequestTooLong: 'INVALID_INPUT',
  InvalidAction: 'INVALID_INPUT',
  UnsupportedOperation: 'CONFLICT',
  MessageNotInflight: 'CONFLICT',
  QueueNameExists: 'CONFLICT',
  ResourceNotFoundException: 'NOT_FOUND',
} satisfies Record<string, ErrorType>;

export type SqsErrorCode = keyof typeof ERROR_TYPES;

export class QueueError extends ApiError {
  constructor(
    readonly sqsCode: SqsErrorCode,
    message: string,
    details?: Record<string, unknown>,
  ) {
    super(ERROR_TYPES[sqsCode], message, details);
  }
}

/** As `invalidField`, with the code that SQS gives this error. */
export const invalidQueueField = (
  sqsCode: SqsErrorCode,
  field: string,
  fault: string,
): QueueError => new QueueError(sqsCode, `${field} ${fault}`, { fields: { [field]: fault } });
