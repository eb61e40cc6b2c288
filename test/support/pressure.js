// Ways to put an installation under pressure.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';

/** A registry that is asked for images, and never answers. `stuck` has the path of each open request. */
export async function slowRegistry() {
  const stuck = new Map();
  const server = createServer((request, response) => {
    if (request.url === '/v2/') return response.end('{}');
    stuck.set(response, request.url);
    response.on('close', () => stuck.delete(response));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    image: (name) => `127.0.0.1:${server.address().port}/${name}:1`,
    stuck: () => [...stuck.values()],
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}

/** Makes the blob store read-only, in the sandbox's own mounts. Returns what undoes that. */
export function refuseWrites({ data }) {
  const blobs = data.file('blobs');
  mkdirSync(blobs, { recursive: true });
  execFileSync('mount', ['--bind', '-o', 'ro', blobs, blobs]);
  return () => execFileSync('umount', ['--lazy', blobs]);
}

/** Stops every process of the control database for `ms`. */
export async function freezePostgres({ data }, ms) {
  const postmaster = parseInt(readFileSync(data.file('postgres/postmaster.pid'), 'utf8'));
  process.kill(postmaster, 'SIGSTOP');
  // One that ends meanwhile stays a zombie, since its parent is stopped, and so can be signalled.
  const children = readFileSync(`/proc/${postmaster}/task/${postmaster}/children`, 'utf8');
  const pids = children.split(' ').filter(Boolean).map(Number);
  for (const pid of pids) process.kill(pid, 'SIGSTOP');
  await sleep(ms);
  for (const pid of [...pids, postmaster]) process.kill(pid, 'SIGCONT');
}
