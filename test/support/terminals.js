import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect } from 'expect';
import { WebSocket } from 'ws';
import { shellQuoted } from '#text';
import { CLI } from './command.js';
import { eventually } from './wait.js';

/** Runs a command on a real terminal, as a person does. `screen` has all that it has printed. */
export async function onTerminal(words, env) {
  const line = `stty rows 30 cols 100; tty; exec ${words.map(shellQuoted).join(' ')}`;
  const child = spawn('script', ['-qefc', line, '/dev/null'], { env: { TERM: 'xterm', ...env } });
  const terminal = {
    screen: '',
    output: child.stdout,
    exited: once(child, 'close').then(([code]) => code),
    type: (keys) => child.stdin.write(keys),
    shows: (text) => eventually(() => expect(terminal.screen).toMatch(text)),
    stop: () => (child.kill(), terminal.exited),
  };
  child.stdout.on('data', (chunk) => (terminal.screen += chunk));
  const [device] = await eventually(() => terminal.screen.match(/\/dev\/pts\/\d+(?=\s)/) ?? false);
  terminal.resize = (rows, columns) =>
    execFileSync('stty', ['-F', device, 'rows', `${rows}`, 'cols', `${columns}`]);
  return terminal;
}

export const cloudyard = (line) => [process.execPath, CLI, ...line.split(' ')];

/** Resolves to an open WebSocket with what it has received, or to the `status` of a refusal. */
export function openSocket({ url, headers }, path, { protocols, ...options } = {}) {
  const socket = new WebSocket(url.replace('http', 'ws') + path, protocols, {
    headers,
    ...options,
  });
  const session = {
    socket,
    stdout: '',
    controls: [],
    closed: new Promise((done) => socket.once('close', done)),
  };
  session.send = (control) => socket.send(JSON.stringify(control));
  socket.on('message', (data, isBinary) => {
    if (isBinary) session.stdout += data.subarray(1);
    else session.controls.push(JSON.parse(data));
  });
  return new Promise((resolve, reject) => {
    socket.once('open', () => resolve(session)).on('error', reject);
    socket.once('unexpected-response', (_, response) =>
      resolve({ status: response.resume().statusCode }),
    );
  });
}
