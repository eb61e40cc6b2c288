import { chromium } from 'playwright-core';
import { findProgram } from '#dist/apps/cli/src/local/programs.js';
import { page as pageOf, until, useCloud } from '../support/index.js';

const executablePath = ['chromium', 'chromium-browser', 'google-chrome']
  .map(findProgram)
  .find(Boolean);
const QUIET = [
  ...['--disable-gpu', '--disable-quic', '--no-first-run', '--disable-sync'],
  ...['--disable-background-networking', '--disable-component-update'],
];
const cloud = useCloud();

const name = 'in Swagger UI, Authorize and the first example launch a web server';
(executablePath ? test : test.skip)(
  executablePath ? name : `${name} (needs Chromium on PATH)`,
  async () => {
    const browser = await chromium.launch({ executablePath, args: QUIET });
    try {
      const page = await browser.newPage();
      const troubles = [];
      page.on('pageerror', (error) => troubles.push(error.message));
      page.on('request', (request) => {
        if (!/^(data|blob):/.test(request.url()) && !request.url().startsWith(cloud.api.url)) {
          troubles.push(`a request to ${request.url()}`);
        }
      });
      await page.goto(cloud.api.url);

      await page.getByRole('button', { name: 'Authorize', exact: true }).click();
      await page.locator('.auth-container input').first().fill(cloud.env.CLOUDYARD_OPERATOR_KEY);
      await page.locator('.auth-container .authorize').first().click();
      await page.locator('.auth-container .btn-done').first().click();

      const launch = page.locator('#operations-Instances-Instances_launch');
      await launch.locator('.opblock-summary-control').click();
      await launch.getByRole('button', { name: 'Try it out' }).click();
      await launch.getByRole('button', { name: 'Execute' }).click();
      const status = launch.locator('.live-responses-table tbody .response-col_status');
      expect(await status.textContent()).toBe('202');
      expect(await page.locator('.errors-wrapper').count()).toBe(0);
      expect(troubles).toEqual([]);
    } finally {
      await browser.close();
    }
    const web = await until(cloud.operator, '/instances/web', { status: 'RUNNING' });
    expect(await pageOf(web)).toContain('Hello from web');
  },
);
