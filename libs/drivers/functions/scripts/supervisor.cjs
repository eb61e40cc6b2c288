// The main process of a Node.js function's container. It speaks the protocol of ../supervisor-protocol.ts, and
// enforces the limits itself, so that they hold while no worker is attached. See also supervisor.py.
const { spawn } = require('child_process');
const { createHash } = require('crypto');
const fs = require('fs');
const { signals } = require('os').constants;
const { createInterface } = require('readline');

const CALL = '/dev/shm/call';
const NOBODY = 65534;
const DRAIN_MS = 250;
const LAUNCH = '/cloudyard/launch.sh';
const OOM_FILES = ['/sys/fs/cgroup/memory.events', '/sys/fs/cgroup/memory/memory.oom_control'];

/** The process of a handler, frozen between calls. */
let warm;

const say = (message) => process.stdout.write(`\n${JSON.stringify(message)}\n`);

function oomKills() {
  const file = OOM_FILES.find((path) => fs.existsSync(path));
  return file && /^oom_kill (\d+)/m.exec(fs.readFileSync(file, 'utf8'))?.[1];
}

function signal({ pid }, name) {
  try {
    process.kill(-pid, name);
  } catch (error) {
    if (error.code !== 'ESRCH') throw error;
  }
}

function start({ launch, isText }, payload) {
  const input = fs.openSync(`${CALL}/payload`, 'r');
  const env = { ...process.env, HOME: '/tmp', ...launch.env, CLOUDYARD_CHANNEL: '3' };
  if (isText) env.PAYLOAD = payload.toString();
  const child = spawn('/bin/sh', [LAUNCH, ...launch.command], {
    cwd: launch.folder,
    env,
    uid: NOBODY,
    gid: NOBODY,
    detached: true,
    stdio: [input, 'pipe', 'ignore', 'pipe'],
  });
  fs.closeSync(input);
  // The channel breaks when the process ends, which the exit event reports anyway.
  child.stdio[3].on('error', () => child.stdio[3].destroy());
  child.once('exit', () => signal(child, 'SIGKILL'));
  return Object.assign(child, { launch: JSON.stringify(launch) });
}

function resume(request, payload) {
  const isAlive = warm && warm.exitCode === null && warm.signalCode === null;
  if (isAlive && warm.launch === JSON.stringify(request.launch)) {
    signal(warm, 'SIGCONT');
    warm.stdio[3].write('\n');
    return warm;
  }
  if (isAlive) signal(warm, 'SIGKILL');
  return start(request, payload);
}

/** Resolves once the process has ended, or has written the mark that ends a handler's call. */
function watch(child, { mark, timeoutMs, maxOutputBytes }) {
  return new Promise((resolve) => {
    const chunks = [];
    let bytes = 0;
    let recent = Buffer.alloc(0);
    let stopped;
    const stop = (why) => {
      stopped ??= why;
      signal(child, 'SIGKILL');
    };
    let timer = setTimeout(stop, timeoutMs, 'timeout');
    const end = () => {
      clearTimeout(timer);
      child.stdout.off('data', hear).pause();
      child.off('exit', drain).off('close', end);
      const all = Buffer.concat(chunks);
      const output = all.includes(mark) ? all.subarray(0, all.indexOf(mark)) : all;
      resolve({ stopped, output: output.subarray(0, maxOutputBytes) });
    };
    const hear = (chunk) => {
      if (bytes <= maxOutputBytes + mark.length) chunks.push(chunk);
      bytes += chunk.length;
      recent = Buffer.concat([recent.subarray(-mark.length), chunk]);
      if (bytes > maxOutputBytes + mark.length) stop('output');
      else if (!stopped && recent.includes(mark)) end();
    };
    // A process that has left its group may keep the output open.
    const drain = () => {
      clearTimeout(timer);
      timer = setTimeout(end, DRAIN_MS);
    };
    child.stdout.on('data', hear).resume();
    child.stdio[3].resume();
    child.on('exit', drain).on('close', end);
  });
}

async function perform(request) {
  const { seq, context, mark, isText } = request;
  const payload = Buffer.from(request.payload, 'base64');
  fs.writeFileSync(`${CALL}/payload`, payload);
  fs.writeFileSync(`${CALL}/request`, JSON.stringify({ context, mark, isText }));
  fs.writeFileSync(`${CALL}/outcome`, '');
  fs.chmodSync(`${CALL}/outcome`, 0o666);

  const startedMs = performance.now();
  const killsBefore = oomKills();
  warm = resume(request, payload);
  const { stopped, output } = await watch(warm, request);
  signal(warm, 'SIGSTOP');
  const exitCode = warm.signalCode ? 128 + signals[warm.signalCode] : warm.exitCode;
  const isLarge = fs.statSync(`${CALL}/outcome`).size > request.maxResultBytes + 1;
  const isOutOfMemory = exitCode && oomKills() !== killsBefore;
  return {
    seq,
    exitCode,
    durationMs: Math.round(performance.now() - startedMs),
    stopped: stopped ?? (isOutOfMemory ? 'memory' : isLarge ? 'result' : null),
    env: request.launch.env,
    output: output.toString('base64'),
    outcome: isLarge ? '' : fs.readFileSync(`${CALL}/outcome`, 'utf8'),
  };
}

async function main() {
  fs.mkdirSync(CALL, { recursive: true });
  say({ version: process.versions.node });
  let last = { seq: 0 };
  for await (const line of createInterface({ input: process.stdin })) {
    if (line === '') continue;
    const checksum = line.slice(0, 64);
    const json = line.slice(64);
    if (createHash('sha256').update(json).digest('hex') !== checksum) {
      say({ isGarbled: true });
      continue;
    }
    const request = JSON.parse(json);
    if (request.seq > last.seq) last = await perform(request);
    say(last);
  }
}

main();
