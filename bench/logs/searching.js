import { execFile } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { appendFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { encodeLine, lineTimeOf } from '#dist/libs/resources/logs/line-format.js';
import { LAST_LEVEL, SEGMENT_BYTES } from '#dist/libs/resources/logs/log-segment.entity.js';
import { openBucket, PartedBlobs } from '#platform';
import { Terminal } from '../../test/support/command.js';
import { inTurns, median, rounded, timed } from '../measure.js';

const TEXT_BYTES = 1e9;
const DAY_MS = 86_400_000;
const MOST_RATIO = 2;
const PATTERNS = ['connection reset', ' 50[0-9] .* user 12[0-9]{2},'];

const pick = (below) => Math.floor(Math.random() * below);

function newMessage() {
  if (pick(100_000) === 0) return 'upstream failed: connection reset by peer';
  const status = pick(200) === 0 ? 500 + pick(4) : 200;
  return `GET /orders/${pick(1e6)}/items?page=${pick(7)} ${status} ${pick(1e5)} bytes in ${pick(900)} ms for user ${pick(1e5)}, request ${randomUUID()}`;
}

/**
 * Stores a day's lines as a worker's merges would have, since the limit on floods would take hours to
 * let them in. The same messages, without their times, go to a gzipped file.
 */
async function seed(cloud, { tenantId }, file) {
  const blobs = new PartedBlobs(await openBucket(cloud.data.file('blobs'), {}), (error) => {
    throw error;
  });
  const [id, beginMs] = [randomUUID(), Date.now() - DAY_MS];
  await cloud.sql(`INSERT INTO logs VALUES ($1, $2, 'group', 'web', 'web', 0, now(), now())`, [
    id,
    tenantId,
  ]);
  for (let written = 0, firstLine = 0; written < TEXT_BYTES;) {
    const lines = [];
    for (let bytes = 0; bytes < SEGMENT_BYTES;) {
      const [at, message] = [
        lineTimeOf(new Date(beginMs + (written / TEXT_BYTES) * DAY_MS)),
        newMessage(),
      ];
      lines.push({ at, stream: 'stdout', source: 0, message });
      bytes += at.length + message.length;
      written += message.length + 1;
    }
    appendFileSync(file, gzipSync(lines.map(({ message }) => `${message}\n`).join('')));
    const text = lines.map(encodeLine).join('');
    const blob = await blobs.write(`logs/00/${randomUUID()}/${randomUUID()}`, [
      gzipSync(text, { level: 4 }),
    ]);
    const endLine = firstLine + lines.length;
    await cloud.sql(
      `INSERT INTO log_segments (log_id, tenant_id, first_line, end_line, first_at, last_at, sources, text_bytes, stored_bytes, level, blob, created_at)
       VALUES ($1, $2, $3, $4, $5, $6, '[0]', $7, $8, $9, $10, now())`,
      [
        id,
        tenantId,
        firstLine,
        endLine,
        lines[0].at,
        lines.at(-1).at,
        text.length,
        blob.sizeBytes,
        LAST_LEVEL,
        blob,
      ],
    );
    await cloud.sql('UPDATE logs SET end_line = $2 WHERE id = $1', [id, (firstLine = endLine)]);
  }
}

export async function searching(cloud) {
  const user = await cloud.newUser();
  const terminal = new Terminal(user);
  const file = terminal.home.file('day.gz');
  await seed(cloud, user, file);
  const results = [];
  for (const pattern of PATTERNS) {
    const timeOf = (search) => () => timed(async () => (await search()).trim().split('\n').length);
    const [ours, theirs] = await inTurns(3, [
      timeOf(() => terminal.run('group logs web --since 2d --grep', pattern)),
      timeOf(async () => (await promisify(execFile)('zgrep', ['-E', pattern, file])).stdout),
    ]);
    if (ours[0][1] !== theirs[0][1])
      throw new Error(`Found ${ours[0][1]} lines, and zgrep ${theirs[0][1]}`);
    const [ms, zgrep_ms] = [ours, theirs].map((runs) => Math.round(median(runs.map(([it]) => it))));
    results.push({
      pattern,
      lines: ours[0][1],
      ms,
      zgrep_ms,
      ratio: rounded(ms / zgrep_ms),
      met: ms <= MOST_RATIO * zgrep_ms,
    });
  }
  return results;
}
