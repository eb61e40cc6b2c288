import { createHmac, randomUUID } from 'node:crypto';
import { eventually, launch, shell, TOOLBOX, WAIT } from './index.js';

export const GIT_TOKEN = 'tok-5be1c0de-$(id)-%s';

/** Git's own HTTP server, with one repository that is open under `public` and locked under `private`. */
const SERVE = `set -e
git config --global user.email test@example.com
git config --global user.name Test
git init --quiet --initial-branch main /srv/git/app
cd /srv/git/app
for n in 1 2 3; do echo "version $n" >VERSION; git add .; git commit --quiet --message "Version $n"; done
git tag --annotate --message 'The second' v2 HEAD~
mkdir -p /srv/www/cgi-bin
printf '#!/bin/sh\\nGIT_PROJECT_ROOT=/srv/git GIT_HTTP_EXPORT_ALL=1 exec git http-backend\\n' >/srv/www/cgi-bin/public
chmod +x /srv/www/cgi-bin/public
cp /srv/www/cgi-bin/public /srv/www/cgi-bin/private
printf '/cgi-bin/private:x-access-token:%s' "$TOKEN" >/etc/httpd.conf
exec busybox httpd -f -p 80 -h /srv/www -c /etc/httpd.conf`;

export const PRIVATE_URL = 'http://git/cgi-bin/private/app';

/** Starts the server in the user's default VPC. Resolves to its commits, oldest first. */
export async function serveGit(user) {
  await user.post('/secrets', { name: 'git-token', value: `${GIT_TOKEN}\n` });
  const server = await launch(user, {
    name: 'git',
    image: 'cloudyard/git',
    cmd: ['sh', '-c', SERVE],
    secrets: [{ env: 'TOKEN', secret_id: 'git-token' }],
  });
  return eventually(async () => {
    const ask = 'git ls-remote http://localhost/cgi-bin/public/app >&2';
    const answer = await shell(
      user,
      server,
      `${ask} && git -C /srv/git/app rev-list --reverse main`,
    );
    expect(answer).toMatchObject({ exit_code: 0 });
    return answer.stdout.trim().split('\n');
  });
}

/** Each stage is a list of steps, and a step is one command or its own fields. Step 2 of stage 1 is `1b`. */
export const configOf = (...stages) => ({
  stages: stages.map((steps, at) => ({
    name: `stage-${at + 1}`,
    steps: steps.map((step, n) => ({
      name: `${at + 1}${'abcdefghijkl'[n]}`,
      ...(!step.rollout && !step.build && !step.deploy && { image: TOOLBOX }),
      ...(typeof step === 'string' ? { commands: [step] } : step),
    })),
  })),
});

export const requestOf = (config, fields) => ({
  name: `pipeline-${randomUUID().slice(0, 8)}`,
  repository_url: 'http://git/cgi-bin/public/app',
  config,
  ...fields,
});

export const newPipeline = (user, config, fields) =>
  user.post('/pipelines', requestOf(config, fields));

export const start = (user, pipeline, order, headers) =>
  user.post(`/pipelines/${pipeline.id}/runs`, order ?? {}, headers);

export async function logOf(user, run, step) {
  const chunks = await user.get(
    `/pipelines/runs/${run.id}/logs?limit=1000${step ? `&step=${step}` : ''}`,
  );
  return chunks.map(({ content }) => content).join('');
}

export const stepsOf = (user, run) => user.get(`/pipelines/runs/${run.id}/steps`);

/** Resolves to the ended run of a new pipeline, with its steps. */
export async function runOnce(user, config, fields, order) {
  const run = await start(user, await newPipeline(user, config, fields), order, WAIT);
  return { ...run, steps: await stepsOf(user, run) };
}

export const printed = (user, run, text) =>
  eventually(async () => expect(await logOf(user, run)).toContain(text));

export const githubHeaders = (body, secret, more) => ({
  'Content-Type': 'application/json',
  'X-GitHub-Event': 'push',
  'X-GitHub-Delivery': randomUUID(),
  'X-Hub-Signature-256': `sha256=${createHmac('sha256', secret).update(body).digest('hex')}`,
  ...more,
});
