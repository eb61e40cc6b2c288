import { StringDecoder } from 'node:string_decoder';
import { printable } from '#client';
import type { Client } from '#client';
import { Failure } from '../failure.js';
import { RemoteSession, writeTo } from './remote-session.js';

export interface TerminalOptions {
  interactive?: boolean;
  tty?: boolean;
}

/** Few images know the newer types, and all of those understand xterm. */
const termOf = (own = '') => (/^(dumb|linux|vt\d+|xterm)$/.test(own) ? own : 'xterm-256color');

const sizeOf = ({ rows, columns }: NodeJS.WriteStream) => ({
  rows: rows || 24,
  columns: columns || 80,
});

/** Only a program that was given a terminal may drive the user's own. */
function outputTo(stream: NodeJS.WriteStream, isRaw: boolean) {
  const decoder = new StringDecoder();
  return (bytes: Buffer) =>
    writeTo(stream, isRaw || !stream.isTTY ? bytes : printable(decoder.write(bytes)));
}

/** Runs a command in an instance as if it ran here, and exits with its code. Without `cmd` it is a shell. */
export async function runInInstance(
  client: Client,
  id: string,
  cmd: string[],
  options: TerminalOptions,
) {
  const { stdin, stdout, stderr } = process;
  const { interactive = false, tty = false } = options;
  const isRaw = tty && interactive;
  if (isRaw && !stdin.isTTY)
    throw new Failure('The input is not a terminal. For piped input, leave out -t.');

  const session = await RemoteSession.open(client, 'GET /instances/{id}/terminal', {
    path: { id },
  });
  const resize = () => session.send({ type: 'resize', ...sizeOf(stdout) });
  const terminal = tty && { tty, term: termOf(process.env.TERM), ...sizeOf(stdout) };
  session.send({ type: 'start', cmd: cmd.length > 0 ? cmd : undefined, ...terminal });
  if (tty) stdout.on('resize', resize);
  try {
    process.exitCode = await session.untilExit({
      // Until then, Ctrl-C still ends this program.
      started() {
        if (isRaw) stdin.setRawMode(true);
        if (interactive) session.sendInput(stdin);
        else if (!tty) session.send({ type: 'end' });
      },
      stdout: outputTo(stdout, tty),
      stderr: outputTo(stderr, tty),
    });
  } finally {
    if (isRaw) stdin.setRawMode(false);
    if (interactive) stdin.destroy();
  }
}
