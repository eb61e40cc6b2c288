import { chromium } from 'playwright-core';
import { findProgram } from '#dist/apps/cli/src/local/programs.js';

const executablePath = ['chromium', 'chromium-browser', 'google-chrome']
  .map(findProgram)
  .find(Boolean);
const QUIET = [
  ...['--disable-gpu', '--disable-quic', '--no-first-run', '--disable-sync'],
  ...['--disable-background-networking', '--disable-component-update'],
];

/** Its body gets a page. An error in that, a breach of its policy or a request elsewhere fails it. */
export function browserTest(name, body, run = test) {
  if (!executablePath) return test.skip(`${name} (needs Chromium on PATH)`, body);
  return run(name, async () => {
    const browser = await chromium.launch({ executablePath, args: QUIET });
    try {
      const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
      const troubles = [];
      page.on('pageerror', (error) => troubles.push(error.message));
      page.on(
        'console',
        (it) => /Content Security|Trusted/.test(it.text()) && troubles.push(it.text()),
      );
      page.on('request', (request) => {
        if (!/^(data:|blob:|http:\/\/127\.0\.0\.1:)/.test(request.url()))
          troubles.push(request.url());
      });
      await body(page);
      expect(troubles).toEqual([]);
    } finally {
      await browser.close();
    }
  });
}
