import { eventually, until, WAIT } from '../index.js';
import { newPipeline, serveGit } from '../pipelines.js';
import { commitTo, notify, WEBHOOK_SECRET } from '../previews.js';
import { onlyOnce, scenario } from './scenario.js';

const RESOURCES = [
  { kind: 'Queue', name: 'jobs' },
  { kind: 'Secret', name: 'key', value_from: { api_key: 'app' } },
  { kind: 'Topic', name: 'news' },
];
const LISTS = ['/queues', '/secrets', '/notify/topics', '/service-accounts', '/stacks'];
const STACK = { name: 'swept', environment: 'qa', resources: RESOURCES };

const countsOf = (user) => Promise.all(LISTS.map(async (path) => (await user.get(path)).length));
const succeeded = (user, id) => until(user, `/stacks/runs/${id}`, { status: 'SUCCEEDED' });

/** A preview with no container of its own, since those of groups and builds have their own sweeps. */
function previewSteps({ cloud, user }) {
  let number = 0;
  const prepare = onlyOnce(async () => {
    await serveGit(user);
    const files = { 'cloudyard.yaml': 'kind: Queue\nname: jobs\n' };
    const commit = await commitTo(user, 'refs/heads/main', files);
    const config = { stages: [], previews: { name: 'swept' } };
    return {
      commit,
      pipeline: await newPipeline(user, config, { webhook_secret: WEBHOOK_SECRET }),
    };
  });
  const send = async (isOpen) => {
    const { commit, pipeline } = await prepare();
    await notify(cloud.anonymous, pipeline, { number: isOpen ? ++number : number, commit, isOpen });
    return (await user.try.get(`/previews/swept-pr-${number}`)).body.data?.id;
  };
  const lengths = () =>
    Promise.all(['/previews', '/stacks', '/queues'].map(async (it) => (await user.get(it)).length));
  return {
    prepare,
    send,
    deployed: async (id) => {
      await until(user, `/previews/${id}`, { status: 'DEPLOYED' });
      expect(await lengths()).toEqual([1, 1, 1]);
    },
    gone: () => eventually(async () => expect(await lengths()).toEqual([0, 0, 0])),
  };
}

const withGit = (make) => Object.assign(scenario(make), { cloud: { images: ['git'] } });

export const STACKS = {
  'stack-apply': scenario(({ user, post }) => ({
    act: async () => (await post('/stacks/runs', STACK)).id,
    assert: async (id) => {
      const { steps } = await succeeded(user, id);
      expect(steps.map(({ action }) => action)).toEqual(['create', 'create', 'create']);
      expect(await countsOf(user)).toEqual([1, 1, 1, 1, 1]);
      await user.delete('/stacks/swept-qa', undefined, WAIT);
      expect(await countsOf(user)).toEqual([0, 0, 0, 0, 0]);
    },
  })),

  'stack-delete': scenario(({ user }) => ({
    arrange: () => user.post('/stacks/runs', STACK, WAIT),
    act: async () => (await user.delete('/stacks/swept-qa', undefined, { Prefer: 'wait=0' })).id,
    assert: async (id) => {
      await succeeded(user, id);
      expect(await countsOf(user)).toEqual([0, 0, 0, 0, 0]);
    },
  })),

  'preview-open': withGit((steps) => {
    const { prepare, send, deployed, gone } = previewSteps(steps);
    return {
      arrange: prepare,
      act: () => send(true),
      assert: (id) =>
        deployed(id)
          .then(() => send(false))
          .then(gone),
    };
  }),

  'preview-close': withGit((steps) => {
    const { send, deployed, gone } = previewSteps(steps);
    return {
      arrange: () => send(true).then((id) => deployed(id).then(() => id)),
      act: (id) => send(false).then(() => id),
      assert: gone,
    };
  }),
};
