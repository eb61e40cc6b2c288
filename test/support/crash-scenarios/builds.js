import { pack } from 'tar-stream';
import { failureIn } from '#drivers';
import { build, ended, onToolbox, outputIn, upload } from '../builds.js';
import { shell, until } from '../index.js';
import { onlyOnce, scenario } from './scenario.js';

const withBuilder = (make) => Object.assign(scenario(make), { cloud: { images: ['builder'] } });

let versions = 0;

/** Each is new to the cache and to the store. */
const newFiles = (...steps) => ({
  Dockerfile: onToolbox('COPY version /', ...steps),
  version: `${++versions}`,
});

async function assertSucceeded(cloud, user, id) {
  await until(user, `/builds/${id}`, { finished_at: expect.any(String) });
  const result = await ended(user, { id });
  expect(result.status).toBe('SUCCEEDED');
  expect(await cloud.leftovers(id)).toEqual([]);
  const events = (await user.get('/events')).filter((event) => event.resource_id === id);
  expect(events.filter(({ action }) => action === 'BUILD_SUCCEEDED')).toHaveLength(1);
  return result;
}

export const BUILDS = {
  'build-run': withBuilder(({ cloud, user, post }) => {
    const warm = onlyOnce(() => build(user, newFiles()));
    return {
      arrange: () => warm().then(() => upload(user, newFiles('RUN seq 3'))),
      act: async (context) => (await post('/builds', { name: 'app', context })).id,
      assert: async (id) => {
        const { log, image } = await assertSucceeded(cloud, user, id);
        expect(log.match(/^\d$/gm)).toEqual(['1', '2', '3']);
        expect(await outputIn(user, image, 'cat /version')).toBe(`${versions}`);
      },
    };
  }),

  'build-on-new-base': withBuilder(({ cloud, user, post }) => {
    const warm = onlyOnce(() => build(user, newFiles()));
    return {
      arrange: async () => {
        await warm();
        const repo = `base-${++versions}`;
        const archive = pack();
        archive.entry({ name: 'version' }, `${versions}`);
        archive.finalize();
        await failureIn(await cloud.docker.importImage(archive, { repo }));
        return upload(user, { Dockerfile: onToolbox(`COPY --from=${repo} /version /copy`) });
      },
      act: async (context) => (await post('/builds', { name: 'derived', context })).id,
      assert: async (id) => {
        const { image } = await assertSucceeded(cloud, user, id);
        expect(await outputIn(user, image, 'cat /copy')).toBe(`${versions}`);
      },
    };
  }),

  'build-launch': withBuilder(({ user, post, remove }) => ({
    arrange: () => build(user, newFiles()),
    act: async ({ image }) => (await post('/instances', { name: `of-${versions}`, image })).id,
    assert: async (id) => {
      const instance = await until(user, `/instances/${id}`, { status: 'RUNNING' });
      expect((await shell(user, instance, 'cat /version')).stdout).toBe(`${versions}`);
      await remove('/instances', instance);
    },
  })),
};
