import { codeOf, messageOf } from '../errors/errors.js';

export const READ_ONLY = '25006';

/** Socket errors, and the SQLSTATEs for lost connections, exhaustion, shutdowns and standbys. */
const OUTAGE_CODE =
  /^(E(CONN|PIPE|TIMEDOUT|HOSTUNREACH|NETUNREACH|NOTFOUND|AI_)|08|53|57|25P03|25006)/;
/** The outages to which pg and TypeORM give no error code. */
const OUTAGE_MESSAGE =
  /Connection terminated|timeout exceeded when trying to connect|not queryable|Query read timeout|Query runner already released|Database connection provided by a query runner was already released/;

export function isDatabaseOutage(error: unknown): boolean {
  const code = codeOf(error);
  return (code !== undefined && OUTAGE_CODE.test(code)) || OUTAGE_MESSAGE.test(messageOf(error));
}

const DEADLOCK_RETRIES = 3;

export async function retryingDeadlocks<T>(attempt: () => Promise<T>): Promise<T> {
  for (let retries = 0; ; retries++) {
    try {
      return await attempt();
    } catch (error) {
      if (codeOf(error) !== '40P01' || retries === DEADLOCK_RETRIES) throw error;
    }
  }
}

const CONSTRAINT_VIOLATIONS = ['23505', '23503', '23P01'];

/** The unique, exclusion or foreign key constraint that a statement broke, if it broke one. */
export function brokenConstraint(error: unknown): string | undefined {
  const isViolation = CONSTRAINT_VIOLATIONS.some((code) => code === codeOf(error));
  const hasName = error instanceof Error && 'constraint' in error;
  return isViolation && hasName ? String(error.constraint) : undefined;
}
