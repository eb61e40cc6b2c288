import { ApiError } from '#platform';

/** Resolves to the error that a user would have got for the same action, if there is one. */
export async function apiErrorOf(action: Promise<unknown>): Promise<ApiError | undefined> {
  try {
    await action;
    return undefined;
  } catch (error) {
    if (error instanceof ApiError) return error;
    throw error;
  }
}
