import pg from 'pg';
import { log } from '../ops/log.js';
import { SECOND_MS } from '../units/time.js';
import { CONNECT_TIMEOUT_MS } from './data-source.js';
import { statementNameOf } from './statement-names.js';

const QUERY_TIMEOUT_MS = 3 * SECOND_MS;

/**
 * One Postgres session outside the pool, for session locks and for heartbeats that must not queue
 * behind other work. A failed query ends the session; the next one opens a new session.
 */
export class DedicatedConnection {
  private session?: { client: pg.Client; opened: Promise<unknown> };

  /**
   * @param idleTimeoutMs Postgres ends the session, and frees its locks, once it has been idle this
   * long.
   */
  constructor(
    private readonly url: string,
    private readonly purpose: string,
    private readonly idleTimeoutMs = 0,
  ) {}

  /** The statement is prepared, so its text must be one of a fixed few. */
  async query<Row extends object>(text: string, values: unknown[] = []): Promise<Row[]> {
    const { client, opened } = (this.session ??= this.open());
    try {
      await opened;
      return (await client.query<Row>({ name: statementNameOf(text), text, values })).rows;
    } catch (error) {
      this.close();
      throw error;
    }
  }

  close(): void {
    this.session?.client.end().catch((err: unknown) => {
      log.debug({ err, purpose: this.purpose }, 'connection was already broken');
    });
    this.session = undefined;
  }

  private open() {
    const client = new pg.Client({
      connectionString: this.url,
      application_name: `cloudyard ${this.purpose}`,
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
      query_timeout: QUERY_TIMEOUT_MS,
    });
    // The session stays in place, so that the next query fails and its caller learns of the loss.
    client.on('error', (err) => log.debug({ err, purpose: this.purpose }, 'connection lost'));
    const opened = client
      .connect()
      .then(() =>
        client.query(`SELECT set_config('idle_session_timeout', $1, false)`, [this.idleTimeoutMs]),
      );
    return { client, opened };
  }
}
