import { createHmac, randomUUID } from 'node:crypto';
import { shell } from './index.js';
import { githubHeaders } from './pipelines.js';

export const WEBHOOK_SECRET = 'secret-of-the-webhook';

/** Commits files on top of `main` in the repository of `serveGit`, and points `ref` at that commit. */
export async function commitTo(user, ref, files) {
  const writes = Object.entries(files).map(
    ([name, text]) => `echo ${Buffer.from(text).toString('base64')} | base64 -d >${name}`,
  );
  const script = [
    ...['cd /srv/git/app', 'git checkout --quiet --detach main', ...writes, 'git add .'],
    ...['git commit --quiet --message Change', `git update-ref ${ref} HEAD`, 'git rev-parse HEAD'],
  ];
  const answer = await shell(user, { id: 'git' }, script.join(' && '));
  expect(answer).toMatchObject({ exit_code: 0 });
  return answer.stdout.trim();
}

const githubPayloadOf = ({ number, commit, isOpen, isFork, base, at }) => ({
  action: isOpen ? 'synchronize' : 'closed',
  number,
  pull_request: {
    number,
    state: isOpen ? 'open' : 'closed',
    updated_at: at.toISOString(),
    head: { sha: commit, ref: 'feature', repo: { id: isFork ? 2 : 1 } },
    base: { ref: base, repo: { id: 1 } },
  },
});

const PROVIDERS = {
  github: {
    payloadOf: githubPayloadOf,
    headersOf: (body) => githubHeaders(body, WEBHOOK_SECRET, { 'X-GitHub-Event': 'pull_request' }),
  },
  gitea: {
    payloadOf: githubPayloadOf,
    headersOf: (body) => ({
      'X-Gitea-Event': 'pull_request',
      'X-Gitea-Delivery': randomUUID(),
      'X-Gitea-Signature': createHmac('sha256', WEBHOOK_SECRET).update(body).digest('hex'),
    }),
  },
  gitlab: {
    payloadOf: ({ number, commit, isOpen, isFork, base, at }) => ({
      object_kind: 'merge_request',
      object_attributes: {
        iid: number,
        state: isOpen ? 'opened' : 'merged',
        target_branch: base,
        source_project_id: isFork ? 2 : 1,
        target_project_id: 1,
        last_commit: { id: commit },
        updated_at: at
          .toISOString()
          .replace('T', ' ')
          .replace(/\.\d+Z/, ' UTC'),
      },
    }),
    headersOf: () => ({
      'X-Gitlab-Event': 'Merge Request Hook',
      'X-Gitlab-Token': WEBHOOK_SECRET,
      'X-Gitlab-Event-UUID': randomUUID(),
    }),
  },
};

/** Sends the webhook of a pull request. Resolves to the answer's status: `accepted` or `ignored`. */
export async function notify(anonymous, pipeline, { provider = 'github', ...request }) {
  const { payloadOf, headersOf } = PROVIDERS[provider];
  const body = JSON.stringify(
    payloadOf({ isOpen: true, base: 'main', at: new Date(), ...request }),
  );
  const path = `/pipelines/${pipeline.id}/webhook/${provider}`;
  return (await anonymous.post(path, body, headersOf(body))).status;
}
