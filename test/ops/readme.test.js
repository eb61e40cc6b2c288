// The commands of the README's first screen, as they stand there, and what they lead to.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { browserTest } from '../support/browser.js';
import { startSharedEngine } from '../support/cloud.js';
import { Terminal } from '../support/command.js';
import { button, inspect, open, signInWithKey } from '../support/console.js';
import { eventually, sandboxedTest } from '../support/index.js';

const URL = 'http://127.0.0.1:8080';
const PATIENT = { withinMs: 180_000, everyMs: 500 };

const [starting, deploying, trying] = readFileSync('README.md', 'utf8').match(/(?<=```sh\n)[^`]+/g);

async function showAutoscaling(page) {
  await inspect(page, 'overview');
  await open(page, 'Instances');
  await inspect(page, 'instances');
  await open(page, 'Scaling groups');
  await page.getByRole('link', { name: 'shop-consumers' }).click();
  await page
    .getByRole('cell', { name: /queue_messages.*The count goes from 0 to/ })
    .first()
    .waitFor();
  await page.getByRole('img', { name: /^queue_messages.*Measured .*Target/ }).waitFor();
  await page.getByText('Try another manifest').click();
  const draft = page.getByLabel('Candidate manifest');
  await draft.fill((await draft.inputValue()).replace('maxReplicas: 5', 'maxReplicas: 1'));
  await eventually(async () => {
    await button(page, 'Draw it').click();
    await page.getByRole('img', { name: /^Replicas.*Candidate 1/ }).waitFor({ timeout: 2000 });
  });
  await inspect(page, 'group');
  await button(page, 'Dark').click();
  await inspect(page, 'group-dark');
}

browserTest(
  "the README's commands lead from nothing to a scaled service with a database",
  async (page) => {
    const engine = await startSharedEngine(['postgres']);
    const cli = new Terminal({}, { DOCKER_HOST: engine.host });
    const env = { ...cli.env, CLOUDYARD_DATA: cli.home.path, npm_config_update_notifier: 'false' };
    const up = spawn('sh', ['-c', starting.split('\n')[0]], { env, detached: true });
    const stopped = once(up, 'close');
    try {
      let printed = '';
      for (const output of [up.stdout, up.stderr]) output.on('data', (text) => (printed += text));
      await eventually(() => expect(printed).toContain('Cloudyard is up'), PATIENT);
      const [, key] = /CLOUDYARD_KEY=(\S+)/.exec(printed);
      cli.env.CLOUDYARD_KEY = key;
      const run = (script) =>
        cli.spawn('sh', ['-ec', `cd ${process.cwd()}\n${script.replace('cyk_...', key)}`]);
      // Building its system images is slow, and the tests of stacks deploy the same folder.
      if (process.env.CLOUDYARD_LONG_TESTS) {
        expect(await run(deploying)).toMatchObject({
          code: 0,
          stdout: expect.stringContaining('<p>Hello</p>'),
        });
        await cli.run('stack delete guestbook --yes');
      }
      const { code, stdout, stderr } = await run(trying);
      expect({ code, stderr }).toMatchObject({ code: 0 });
      expect(stdout).toMatch(
        /Hello from web.*30 orders placed.*shop-consumers has.*orders shipped/s,
      );

      const shipped = async () => (await fetch('http://127.0.0.1:8088')).text();
      await eventually(async () => expect(await shipped()).toMatch(/^[1-9]\d* orders/), PATIENT);
      const shop = `${process.cwd()}/examples/shop.yaml`;
      expect(await cli.try('apply -f', shop)).toMatchObject({ stderr: 'Nothing to change.\n' });
      expect(await cli.run('autoscaler explain shop-consumers')).toMatch(
        /0 → [1-3] +queue_messages/,
      );
      await signInWithKey(page, { url: URL, headers: { 'X-API-Key': key } });
      await page.getByRole('link', { name: 'Scaling groups 2' }).waitFor();
      // The first load is recorded only after 15 s.
      if (process.env.CLOUDYARD_LONG_TESTS) await showAutoscaling(page);

      await cli.run('delete --yes -f', shop);
      await cli.run('vpc delete default --force --yes');
      expect(await cli.json('key list')).toHaveLength(1);
    } finally {
      process.kill(-up.pid, 'SIGINT');
      await stopped;
      await engine.stop();
    }
  },
  sandboxedTest,
);
