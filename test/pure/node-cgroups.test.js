import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startCommand } from '../support/running-command.js';
import { eventually } from '../support/wait.js';

// Plain files stand in for the group. A folder refuses the write, as the kernel does while the
// group has a process.
test('a node delegates its controllers although an exec has joined its cgroup', async () => {
  const group = mkdtempSync(join(tmpdir(), 'cgroup-'));
  const read = (file) => readFileSync(join(group, file), 'utf8');
  writeFileSync(join(group, 'cgroup.controllers'), 'cpu memory pids\n');
  writeFileSync(join(group, 'cgroup.procs'), '1\n');
  mkdirSync(join(group, 'cgroup.subtree_control'));
  const script =
    '. libs/drivers/clusters/scripts/delegate-controllers.sh; delegate_controllers "$0"';
  const node = startCommand(['sh', '-ec', script, group]);
  try {
    await eventually(() => read('init/cgroup.procs') === '1\n');
    writeFileSync(join(group, 'cgroup.procs'), '42\n');
    await eventually(() => read('init/cgroup.procs') === '42\n');
    rmSync(join(group, 'cgroup.subtree_control'), { recursive: true });
    expect([await node.exited, node.text]).toEqual([0, '']);
    expect(read('cgroup.subtree_control')).toBe('+cpu +memory +pids\n');
  } finally {
    await node.stop();
    rmSync(group, { recursive: true });
  }
});
