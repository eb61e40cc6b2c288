// A 2 GiB object up and down, taking turns with a bare Node server that streams with the same hashes.
import { fork } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { eventually } from '../test/support/index.js';
import { newBucket } from '../test/support/objects.js';
import { benchmark, median, peakMbOf, timed } from './measure.js';

const SIZE_MB = 2048;
const ROUNDS = 3;
const TARGETS = { least_ratio: 0.7, most_added_mb: 100 };
const BLOCK = randomBytes(2 ** 20);

async function transfer(method, url, headers, sizeMb) {
  const blocks = Array(method === 'PUT' ? sizeMb : 0).fill(BLOCK);
  const length = { 'Content-Length': blocks.length * BLOCK.length };
  const sent = request(url, { method, headers: { ...headers, ...length } });
  const [[response]] = await Promise.all([once(sent, 'response'), pipeline(blocks, sent)]);
  let bytes = 0;
  for await (const chunk of response) bytes += chunk.length;
  const isShort = method === 'GET' && bytes !== sizeMb * BLOCK.length;
  if (response.statusCode >= 300 || isShort) throw new Error(`${method}: ${response.statusCode}`);
}

async function measure(cloud) {
  const user = await cloud.newUser();
  const bucket = await newBucket(user);
  const file = cloud.data.file('bare');
  const bare = fork(new URL('objects/bare-server.js', import.meta.url), [file]);
  const [port] = await once(bare, 'message');
  const urls = { bare: `http://127.0.0.1:${port}`, cloudyard: user.url + bucket.pathOf('large') };

  await bucket.put('small', 'warms it up').then(() => bucket.text('small'));
  // Makes the peak what is resident now.
  writeFileSync(`/proc/${cloud.api.pid}/clear_refs`, '5');
  const restingMb = peakMbOf(cloud.api);
  const rates = { PUT: { bare: [], cloudyard: [] }, GET: { bare: [], cloudyard: [] } };
  for (let round = 0; round < ROUNDS; round++) {
    for (const [way, url] of Object.entries(urls)) {
      for (const method of ['PUT', 'GET']) {
        const [ms] = await timed(() => transfer(method, url, user.headers, SIZE_MB));
        rates[method][way].push((SIZE_MB / ms) * 1000);
      }
      rmSync(file, { force: true });
    }
    await user.delete(bucket.pathOf('large'));
    await cloud.sql('UPDATE loose_blobs SET due_at = now()');
    await eventually(async () => (await cloud.sql('SELECT 1 FROM loose_blobs')).length === 0);
  }
  bare.kill();

  const added_mb = peakMbOf(cloud.api) - restingMb;
  return Object.entries(rates).map(([method, { bare, cloudyard }]) => {
    const ratio = Number((median(cloudyard) / median(bare)).toFixed(2));
    return {
      method,
      bare_mb_s: Math.round(median(bare)),
      cloudyard_mb_s: Math.round(median(cloudyard)),
      ratio,
      added_mb,
      met: ratio >= TARGETS.least_ratio && added_mb < TARGETS.most_added_mb,
    };
  });
}

await benchmark(TARGETS, measure, { docker: false });
