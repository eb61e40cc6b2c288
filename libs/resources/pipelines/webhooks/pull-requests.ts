// How GitHub, Gitea and GitLab describe a pull request.
import { invalidField, isRecord } from '#platform';
import type { Hook } from '#platform';
import type { Pipeline } from '../pipeline.entity.js';

/** A pull request as it is after an event. What the event was does not matter. */
export interface PullRequest {
  number: number;
  isOpen: boolean;
  baseBranch: string;
  /** Where the base repository keeps its head, also that of a fork. */
  ref: string;
  commit: string;
  /** True unless its head is known to be in the base repository. */
  isFork: boolean;
  updatedAt: Date;
}

/** Called with the pipeline locked. Resolves to why nothing is done, if nothing is. */
export const PULL_REQUEST_CHANGED: Hook<[Pipeline, PullRequest], string | undefined> = {
  name: 'pull request changed',
};

type Payload = Record<string, unknown>;

const valueAt = (payload: Payload, path: string): unknown =>
  path.split('.').reduce<unknown>((it, key) => (isRecord(it) ? it[key] : undefined), payload);

function textAt(payload: Payload, path: string, pattern: RegExp, means: string): string {
  const value = valueAt(payload, path);
  const text = typeof value === 'string' || typeof value === 'number' ? String(value) : '';
  if (pattern.test(text)) return text;
  throw invalidField(path, `must be ${means}`);
}

type Paths = Record<
  'number' | 'state' | 'base' | 'commit' | 'headId' | 'baseId' | 'updatedAt',
  string
>;

const readerOf =
  (root: string, refs: string, paths: Paths) =>
  (payload: Payload): PullRequest => {
    const text = (field: keyof Paths, pattern: RegExp, means: string) =>
      textAt(payload, `${root}.${paths[field]}`, pattern, means);
    const [headId, baseId] = [paths.headId, paths.baseId].map((it) =>
      valueAt(payload, `${root}.${it}`),
    );
    const number = Number(text('number', /^[1-9]\d{0,8}$/, 'a number'));
    const updatedAt = new Date(String(valueAt(payload, `${root}.${paths.updatedAt}`)));
    return {
      number,
      isOpen: /^(open|opened|locked)$/.test(text('state', /^\w{1,20}$/, 'a word such as open')),
      baseBranch: text('base', /^\P{Cc}{1,255}$/u, "a branch's name"),
      ref: `refs/${refs}/${number}/head`,
      commit: text('commit', /^[\da-f]{40}$/i, "a commit's SHA-1 hash").toLowerCase(),
      isFork: typeof headId !== 'number' || headId !== baseId,
      updatedAt:
        updatedAt.getTime() > 0 && updatedAt.getFullYear() < 10_000 ? updatedAt : new Date(),
    };
  };

const readGithub = readerOf('pull_request', 'pull', {
  number: 'number',
  state: 'state',
  base: 'base.ref',
  commit: 'head.sha',
  headId: 'head.repo.id',
  baseId: 'base.repo.id',
  updatedAt: 'updated_at',
});

/**
 * Gitea's payload has these fields too. There, anyone who can read a repository can also open a pull
 * request by pushing to `refs/for/…`. Its head is then in the base repository, but on no branch.
 */
export function githubPullRequestOf(payload: Payload): PullRequest {
  const request = readGithub(payload);
  const [label, ref] = ['label', 'ref'].map((it) => valueAt(payload, `pull_request.head.${it}`));
  const isOnNoBranch = label === '' || (typeof ref === 'string' && ref.startsWith('refs/'));
  return { ...request, isFork: request.isFork || isOnNoBranch };
}

export const gitlabMergeRequestOf = readerOf('object_attributes', 'merge-requests', {
  number: 'iid',
  state: 'state',
  base: 'target_branch',
  commit: 'last_commit.id',
  headId: 'source_project_id',
  baseId: 'target_project_id',
  updatedAt: 'updated_at',
});
