// Compose files in the shapes of common public ones. Tests have no registry, so every image is a
// stand-in that serves the usual port, and has the programs that a file's commands name.
import { readdirSync, readFileSync } from 'node:fs';
import { pack } from 'tar-stream';
import { onToolbox, writeFolder } from '../support/builds.js';
import { Terminal } from '../support/command.js';
import { INGRESS_ENV, visitorOf } from '../support/domains.js';
import { longTest, TOOLBOX, useLongCloud } from '../support/index.js';

const FOLDER = 'test/stacks/compose-shapes';
const cloud = useLongCloud({ images: ['builder', 'postgres17', 'redis'], env: INGRESS_ENV });

const PORTS = {
  'nginx:alpine': 80,
  'cms:latest': 80,
  'forge:latest': 3000,
  'dashboards:latest': 3000,
  'metrics:latest': 9090,
  'mariadb:11': 3306,
  'postgres:15-alpine': 5432,
  'redis:alpine': 6379,
  'mongo:7': 27_017,
};
const serve = (port) => `echo up >/tmp/index.html; exec httpd -f -p ${port} -h /tmp`;
const PROGRAMS = {
  curl: 'exec wget -qO- "$2"',
  manage: 'if [ "$1" = work ]; then exec sleep 600; fi',
  mysqladmin: 'test "$2" = --password=hunter2',
  pg_isready: 'test "$2" = app',
};
const appOn = (port) => `FROM cms:latest AS release\nENTRYPOINT []\nCMD ${serve(port)}\n`;
const FILES = {
  Dockerfile: appOn(5000),
  'web/Dockerfile': appOn(5000),
  'api/Dockerfile': appOn(8000),
  'proxy/Dockerfile': onToolbox(`CMD ${serve(80)}`),
  '.env': 'ADMIN_PASSWORD=hunter2\nPOSTGRES_PASSWORD=hunter2\n',
  'db/password.txt': 'hunter2\n',
  'nginx.conf': 'server {}',
  'metrics.yml': 'jobs: []',
  'provisioning/sources/metrics.yml': 'url: http://metrics:9090',
};
const REFUSED = {
  'php-and-nginx-sharing-a-volume.yaml':
    'compose.yaml:7: services.nginx.volumes[0] mounts site a second time',
  'router-that-watches-docker.yaml': 'compose.yaml:6: services.router.volumes[0] is not supported',
};

async function makeStandIns({ docker }) {
  const container = await docker.createContainer({ Image: TOOLBOX });
  const archive = pack();
  for (const [name, script] of Object.entries(PROGRAMS)) {
    archive.entry({ name, mode: 0o755 }, `#!/bin/sh\n${script}\n`);
  }
  archive.finalize();
  await container.putArchive(archive, { path: '/bin' });
  for (const [image, port] of Object.entries(PORTS)) {
    const [repo, tag] = image.split(':');
    await container.commit({
      repo,
      tag,
      changes: `ENTRYPOINT ${JSON.stringify(['sh', '-c', serve(port)])}`,
    });
  }
  await container.remove();
}

let made;
async function deploy(file, ...flags) {
  await (made ??= makeStandIns(cloud));
  const cli = new Terminal(await cloud.newUser());
  const folder = writeFolder({ ...FILES, 'compose.yaml': readFileSync(`${FOLDER}/${file}`) });
  const result = await cli.try('deploy --name shape', folder, ...flags);
  if (REFUSED[file])
    return expect(result).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(REFUSED[file]),
    });
  try {
    expect([result.code, result.stderr]).toEqual([0, expect.any(String)]);
    expect(await (await visitorOf(cloud)).text(result.stdout.trim())).toBe('up\n');
  } finally {
    if (result.code !== 0) console.error(result.stderr);
    await cli.try('stack delete shape --yes');
  }
}

for (const file of readdirSync(FOLDER)) {
  longTest(
    `${file} ${REFUSED[file] ? 'is refused at its line' : 'runs unchanged'}`,
    () => deploy(file),
    400_000,
  );
}

longTest(
  'a file runs unchanged with a managed database and cache',
  () => deploy('web-worker-and-migration.yaml', '--managed'),
  400_000,
);
