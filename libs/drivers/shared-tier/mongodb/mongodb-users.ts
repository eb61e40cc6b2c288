import { createHash } from 'node:crypto';
import type { SharedLogin } from '../server-admin.js';
import { hasErrorCode } from './mongodb-session.js';
import type { Session } from './mongodb-session.js';

interface Definition {
  db: string;
  roles: { role: string }[];
}

/** Far more than the accounts of a server have. */
const MAX_DEFINITIONS = 100_000;

/** All the server's users, or all its own roles. */
export async function definitionsOf(run: Session, kind: 'users' | 'roles'): Promise<Definition[]> {
  const { cursor } = await run<{ cursor: { firstBatch: Definition[] } }>('admin', {
    find: `system.${kind}`,
    projection: { _id: 0, db: 1, 'roles.role': 1 },
    batchSize: MAX_DEFINITIONS,
    singleBatch: true,
  });
  return cursor.firstBatch;
}

/** Setting a password is slow, so a user has the checksum of its own. Passwords are random, and too long to guess from that. */
export async function putUser(
  run: Session,
  database: string,
  login: SharedLogin,
  ...roles: (string | object)[]
) {
  const { username, password } = login;
  const checksum = createHash('sha256').update(password).digest('hex');
  const { users } = await run<{ users: { customData?: { checksum?: string } }[] }>(database, {
    usersInfo: username,
  });
  if (users[0]?.customData?.checksum === checksum) return;
  await run(database, {
    [users.length > 0 ? 'updateUser' : 'createUser']: username,
    pwd: password,
    mechanisms: ['SCRAM-SHA-256'],
    roles,
    customData: { checksum },
  });
}

async function dropIfThere(run: Session, database: string, command: object): Promise<void> {
  try {
    await run(database, command);
  } catch (error) {
    if (!hasErrorCode(error, 'userNotFound') && !hasErrorCode(error, 'roleNotFound')) throw error;
  }
}

export const dropUser = (run: Session, database: string, name: string): Promise<void> =>
  dropIfThere(run, database, { dropUser: name });

export const dropRole = (run: Session, database: string, name: string): Promise<void> =>
  dropIfThere(run, database, { dropRole: name });
