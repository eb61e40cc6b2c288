import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import { eventually } from './wait.js';

/** Resolves to every packet that passed between two machines during `work`, as Latin-1 text. */
export async function captureBetween(one, other, work) {
  const options = ['-i', one.cable, '-Z', 'root', '-B', '16384', '--immediate-mode', '-w', '-'];
  const tcpdump = spawn('tcpdump', [...options, `host ${one.address} and host ${other.address}`]);
  const packets = buffer(tcpdump.stdout);
  const ended = once(tcpdump, 'close');
  let report = '';
  tcpdump.stderr.on('data', (chunk) => (report += chunk));
  try {
    await eventually(() => expect(report).toContain('listening on'));
    await work();
  } finally {
    tcpdump.kill('SIGINT');
    await ended;
  }
  expect(report).toMatch(/^0 packets dropped by kernel/m);
  return (await packets).toString('latin1');
}
