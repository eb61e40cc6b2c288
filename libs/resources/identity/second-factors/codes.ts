// TOTP (RFC 6238) with the parameters that every authenticator knows, and recovery codes.
import { Secret, TOTP } from 'otpauth';
import { hashToken } from '#platform';

const RECOVERY_CODES = 10;
/** 80 bits are too many to guess, so a fast hash is enough. */
const RECOVERY_CODE_BYTES = 10;

/** People type codes in groups, and in either case. */
const compact = (code: string) => code.replace(/[\s-]/g, '').toLowerCase();

export const newSecret = (): string => new Secret({ size: 20 }).base32;

export const enrolmentUriOf = (secret: string, email: string): string =>
  new TOTP({ issuer: 'Cloudyard', label: email, secret }).toString();

/** The time step that a code is for, if that is the present one or next to it. */
export function stepOf(code: string, secret: string, nowMs: number): number | undefined {
  const token = compact(code);
  if (!/^\d{6}$/.test(token)) return undefined;
  const totp = new TOTP({ secret });
  const delta = totp.validate({ token, timestamp: nowMs, window: 1 });
  return delta === null ? undefined : totp.counter({ timestamp: nowMs }) + delta;
}

export const newRecoveryCodes = (): string[] =>
  Array.from({ length: RECOVERY_CODES }, () =>
    new Secret({ size: RECOVERY_CODE_BYTES }).base32.toLowerCase().replace(/(.{4})(?!$)/g, '$1-'),
  );

export const hashRecoveryCode = (code: string, userId: string): string =>
  hashToken(`${userId} ${compact(code)}`);
