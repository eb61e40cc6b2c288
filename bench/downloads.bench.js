// What downloads that nobody reads add to the api's memory, and whether another still gets through.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { Cloud, scratch } from '../test/support/cloud.js';
import { times } from '../test/support/index.js';
import { newBucket, sha256, startS3 } from '../test/support/objects.js';
import { partsNamed, report, residentMbOf, timed } from './measure.js';

const TARGETS = { downloads: 1000, object_mb: 64, most_added_mb: 100 };
const AT_ONCE = 100;
/** For the sockets' buffers to fill, after the last download has begun. */
const SETTLE_SECONDS = 15;

/** Resolves once the first bytes have come. No more are read. */
async function beginDownload({ url, headers }, path) {
  const { hostname, port, host } = new URL(url);
  const socket = connect({ host: hostname, port });
  socket.write(
    `GET ${path} HTTP/1.1\r\nHost: ${host}\r\nX-API-Key: ${headers['X-API-Key']}\r\n\r\n`,
  );
  await once(socket, 'readable');
  const status = String(socket.read(12));
  if (status !== 'HTTP/1.1 200') throw new Error(`A download was answered with ${status}`);
  return socket;
}

async function measure(store, env) {
  const cloud = await new Cloud().start({ roles: ['api'], docker: false, env });
  let watch;
  try {
    const user = await cloud.newUser();
    const bucket = await newBucket(user);
    const bytes = randomBytes(TARGETS.object_mb * 2 ** 20);
    await bucket.put('big', bytes);
    // In a process that the upload has not grown.
    await cloud.api.kill();
    const api = await cloud.spawn('api', { PORT: new URL(user.url).port });
    const readWhole = async () => {
      const [ms, body] = await timed(async () => (await bucket.get('big')).arrayBuffer());
      if (sha256(Buffer.from(body)) !== sha256(bytes)) throw new Error('The object differs');
      return Math.round(ms);
    };
    const aloneMs = await readWhole();

    const beforeMb = residentMbOf(api);
    let peakMb = beforeMb;
    watch = setInterval(() => (peakMb = Math.max(peakMb, residentMbOf(api))), 50);
    const sockets = [];
    while (sockets.length < TARGETS.downloads) {
      sockets.push(...(await times(AT_ONCE, () => beginDownload(user, bucket.pathOf('big')))));
    }
    await sleep(SETTLE_SECONDS * 1000);
    clearInterval(watch);
    const besideMs = await readWhole();
    for (const socket of sockets) socket.destroy();
    const added_mb = peakMb - beforeMb;
    const met = added_mb < TARGETS.most_added_mb;
    return { store, before_mb: beforeMb, added_mb, alone_ms: aloneMs, beside_ms: besideMs, met };
  } finally {
    clearInterval(watch);
    await cloud.stop();
  }
}

async function s3() {
  const { env, close } = await startS3(scratch().path);
  return measure('s3', env).finally(close);
}

const results = [];
for (const part of partsNamed({ directory: () => measure('directory'), s3 }))
  results.push(await part());
await report({}, TARGETS, results);
