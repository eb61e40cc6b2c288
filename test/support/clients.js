// The engines' own programs, given what `connection` answered and nothing else.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

/** Each program's Debian package. */
export const CLIENTS = {
  psql: 'postgresql-client',
  mysql: 'mariadb-client',
  'redis-cli': 'redis-tools',
};

/** Resolves to what it printed, or rejects with what it complained of. */
async function run(program, args, { timeoutMs = 20_000 } = {}) {
  const options = { timeout: timeoutMs, env: { PATH: process.env.PATH, LANG: 'C.UTF-8' } };
  const { stdout, stderr } = await promisify(execFile)(program, args, options).catch((error) => {
    throw new Error(`${program} failed: ${error.stderr || error.stdout || error.message}`);
  });
  if (/AUTH failed/.test(stderr)) throw new Error(`${program} failed: ${stderr}`);
  return stdout.trim();
}

export const psql = (url, sql, options) =>
  run('psql', [url, '-XAtq', '-v', 'ON_ERROR_STOP=1', '-c', sql], options);

/** `mysql` takes no URL, so this runs the `command` that comes with one. */
const mysql = ({ command }, sql, options) =>
  run('sh', ['-c', `${command} -NB -e "$1"`, 'sh', sql], options);

export const redisCli = (url, ...words) =>
  run('redis-cli', ['--no-auth-warning', '-e', '-u', url, ...words]);

/** One statement, in whichever engine the connection is of. */
export const query = (connection, sql, options) =>
  connection.connection_string.startsWith('mysql:')
    ? mysql(connection, sql, options)
    : psql(connection.connection_string, sql, options);
