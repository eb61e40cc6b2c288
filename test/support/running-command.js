import { spawn } from 'node:child_process';
import { once } from 'node:events';

/** Starts a program that runs until it is stopped, and collects what it prints in `text`. */
export function startCommand([program, ...args], env) {
  const child = spawn(program, args, { env: { PATH: process.env.PATH, ...env } });
  const command = {
    text: '',
    isRunning: true,
    exited: once(child, 'close').then(([code]) => ((command.isRunning = false), code)),
    type: (text) => child.stdin.write(text),
    stop: (signal = 'SIGTERM') => (child.kill(signal), command.exited),
  };
  for (const output of [child.stdout, child.stderr]) {
    output.on('data', (chunk) => (command.text += chunk));
  }
  return command;
}
