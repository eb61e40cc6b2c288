import { browserTest } from '../support/browser.js';
import {
  button,
  create,
  inspect,
  open,
  remove,
  signInWithKey,
  statusIs,
} from '../support/console.js';
import { eventually, longTest, PASSWORD, shell, useCloud, WAIT } from '../support/index.js';
import { configOf, newPipeline, serveGit } from '../support/pipelines.js';

const cloud = useCloud({
  images: process.env.CLOUDYARD_LONG_TESTS ? ['postgres17', 'redis', 'git'] : [],
});
const NASTY = '<img src=x onerror=alert(1)>';

browserTest(
  'a user signs in, makes an instance, sees it run, reads its log and deletes it',
  async (page) => {
    const user = await cloud.newUser();
    await user.post('/tenants', { name: NASTY, slug: 'nasty' });
    const { 'content-security-policy': policy } = (await page.goto(cloud.api.url)).headers();
    expect(policy).toMatch(/^script-src 'sha256-[^']+'; default-src 'none'/);
    await page.getByLabel('Email').fill(user.email);
    await page.getByLabel('Password').fill('wrong');
    await page.keyboard.press('Enter');
    await page.getByRole('alert').getByText('password is wrong').waitFor();
    await inspect(page, 'sign-in');
    await page.getByLabel('Password').fill(PASSWORD);
    await page.keyboard.press('Enter');

    await open(page, 'Instances');
    await page.getByText('No instances yet').waitFor();
    await inspect(page, 'empty');
    await create(page, 'instance', 'web');
    await statusIs(page, 'Running');
    const instance = await user.get('/instances/web');
    await shell(user, instance, `printf '${NASTY}\\033[31m\\n' >/proc/1/fd/1`);
    await page.getByRole('log').getByText(`${NASTY}\\x1b[31m`).waitFor();
    await page.getByText(/^Memory: .* of /).waitFor();
    await page.getByText('Instance launch').waitFor();
    await page.getByRole('link', { name: 'VPC default' }).waitFor();
    expect(await page.locator('main img').count()).toBe(0);
    await inspect(page, 'instance');
    await page.setViewportSize({ width: 375, height: 700 });
    await eventually(() => inspect(page, 'instance-narrow'));

    await page.getByLabel('Tenant').selectOption({ label: NASTY });
    await open(page, 'Instances');
    await page.getByText('No instances yet').waitFor();
    await page.getByLabel('Tenant').selectOption(user.tenantId);
    await open(page, 'Instances');
    await page.getByRole('link', { name: 'web' }).click();
    await remove(page);
    await page.getByText('No instances yet').waitFor();
    expect(await cloud.containers(instance.id)).toEqual([]);

    expect(await page.getByRole('link', { name: 'Hosts' }).count()).toBe(0);
    const keys = (await user.get('/auth/keys')).length;
    await button(page, 'Sign out').click();
    await eventually(async () => expect(await user.get('/auth/keys')).toHaveLength(keys - 1));
  },
);

browserTest(
  'an operator sees hosts and workers, redrives a dead letter, and is told of an outage',
  async (page) => {
    const { operator } = cloud;
    const { id } = await operator.post('/vpcs', { name: 'stuck' }, WAIT);
    await cloud.idle(id);
    await cloud.sql(
      `UPDATE job_executions SET dead_at = now(), reason = 'It failed.' WHERE resource_id = $1`,
      [id],
    );
    await signInWithKey(page, operator);
    await open(page, 'Hosts');
    await page.getByRole('region', { name: 'local' }).getByText('Ready').waitFor();
    await inspect(page, 'hosts');
    await open(page, 'Workers');
    await page.getByRole('row', { name: `:${cloud.workers[0].pid} Leader` }).waitFor();
    await inspect(page, 'workers');
    await open(page, 'Dead letters');
    await page.getByText('It failed.').waitFor();
    await inspect(page, 'dead-letters');
    await button(page, 'Redrive').click();
    await page.getByText('No dead letters').waitFor();
    expect(await operator.get('/admin/dead-letters')).toEqual([]);
    await page.context().setOffline(true);
    await page.getByRole('alert').getByText('Cloudyard is not answering').waitFor();
  },
);

browserTest(
  'every other kind is made, shown and deleted, and a pipeline is run',
  async (page) => {
    const user = await cloud.newUser();
    await signInWithKey(page, user);
    const kinds = [
      ['VPCs', 'VPC', 'Active'],
      ['Queues', 'queue', 'Active'],
      ['Caches', 'cache', 'Running'],
      ['Scaling groups', 'scaling group', 'Active'],
      ['Load balancers', 'load balancer', 'Active, degraded'],
      ['Databases', 'database', 'Running'],
    ];
    for (const [title, noun, status] of kinds) {
      await open(page, title);
      await create(page, noun, 'mine');
      await statusIs(page, status);
      if (noun === 'database') {
        await button(page, 'Add replica').click();
        await page.keyboard.type('copy');
        await page.keyboard.press('Enter');
        await page.getByRole('row', { name: /copy Running [\d.]+ s/ }).waitFor({ timeout: 90_000 });
      }
      await inspect(page, noun.replace(' ', '-'));
      if (noun === 'database') await user.delete('/databases/copy', undefined, WAIT);
      await remove(page);
      await page.getByText(`No ${noun}s yet`).waitFor();
    }

    await serveGit(user);
    const { name } = await newPipeline(user, configOf(['cat VERSION']));
    await open(page, 'Pipelines');
    await page.getByRole('link', { name }).click();
    await button(page, 'Run now').click();
    await page.getByRole('link', { name: 'Run 1' }).waitFor();
    await inspect(page, 'pipeline');
    await page.getByRole('link', { name: 'Run 1' }).click();
    await statusIs(page, 'Succeeded');
    await page.getByRole('log').getByText('version 3').waitFor();
    await inspect(page, 'run');
  },
  longTest,
);
