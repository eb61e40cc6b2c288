import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { launch, shell, WAIT } from './index.js';

let volumes = 0;

export const newVolume = (user, fields) =>
  user.post('/volumes', { name: `volume-${++volumes}`, size_gb: 1, ...fields }, WAIT);

export const launchOn = (user, volume, fields) =>
  launch(user, { volumes: [{ volume_id: volume.id, mount_path: '/data' }], ...fields });

/** What a script printed. It must succeed. */
export async function output(user, instance, script) {
  const { exit_code, stdout, stderr } = await shell(user, instance, `set -e; ${script}`);
  expect({ script, exit_code, stderr }).toMatchObject({ script, exit_code: 0 });
  return stdout.trim();
}

export const snapshotOf = (user, volume) => user.post('/snapshots', { volume_id: volume.id }, WAIT);

export const restore = (user, snapshot, fields, headers = WAIT) =>
  user.post(
    `/snapshots/${snapshot.id}/restore`,
    { new_volume_name: `restored-${++volumes}`, ...fields },
    headers,
  );

export const homeOf = (volume) => join(volume.backend_path, '../..');

/** All of a volume's file on the host, but for its holes. */
export function backingBytesOf(volume) {
  const options = { cwd: homeOf(volume), maxBuffer: 2 ** 28 };
  const { status, stdout, stderr } = spawnSync(
    'tar',
    ['--sparse', '-c', `${volume.id}.img`],
    options,
  );
  // 1 says that it changed while it was read, as the file of a filesystem in use does.
  if (status !== 0 && status !== 1) throw new Error(`tar failed: ${stderr}`);
  return stdout;
}

/** Does to a volume's filesystem what an I/O error on the host would. */
export async function shutDown({ docker }, volume) {
  const helper = await docker.createContainer({
    Image: 'cloudyard/disks',
    Cmd: ['xfs_io', '-x', '-c', 'shutdown', '/data'],
    HostConfig: {
      NetworkMode: 'none',
      CapAdd: ['SYS_ADMIN'],
      Binds: [`${volume.backend_path}:/data`],
    },
  });
  await helper.start();
  expect(await helper.wait()).toMatchObject({ StatusCode: 0 });
  await helper.remove();
}

/** Files of every kind, with odd owners, modes and names. `big` takes more than one stored part. */
export const FILL = `cd /data
  head -c 20000000 /dev/urandom >big
  mkdir -p deep/er 'with space' && echo one >deep/er/file && printf 'x' >'with space/ünï
code'
  ln deep/er/file hard && ln -s deep/er/file soft && ln -s /nowhere broken && mkfifo pipe
  truncate -s 30M sparse && echo tail >>sparse
  chown 1234:5678 deep/er/file && chown -h 42:43 soft && chown 999:998 deep .
  chmod 4751 deep/er/file && chmod 2750 deep && chmod 0 sparse && chmod 750 .
  touch -d '2001-02-03 04:05:06' big`;

/** Every name, owner, mode, time, link and byte. */
export const LISTING = `cd /data
  find . -exec stat -c '%N %F %u:%g %a %h %y' {} + | sort
  find . -type f -exec sha256sum {} + | sort`;
