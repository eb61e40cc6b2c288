import { deepImage } from '../support/deep-image.js';
import {
  eventually,
  launch,
  longTest,
  page,
  refusal,
  shell,
  times,
  TOOLBOX,
  useCloud,
  WAIT,
} from '../support/index.js';
import { launchOn, newVolume, output } from '../support/storage.js';

const cloud = useCloud();
const MB = 1024 * 1024;
let user;
beforeEach(async () => (user = await cloud.newUser()));

const attach = (volume, instance, mount_path = '/data') =>
  user.post(`/volumes/${volume.id}/attach`, { instance_id: instance.id, mount_path }, WAIT);
const detach = (volume) => user.post(`/volumes/${volume.id}/detach`, undefined, WAIT);

test('writing past size_gb fails for that writer alone, and succeeds once the volume has grown in use', async () => {
  const [volume, other] = await times(2, () => newVolume(user));
  expect(volume).toMatchObject({ status: 'AVAILABLE', size_gb: 1, size_enforced: true });
  const instance = await launch(user, {
    volumes: [
      { volume_id: volume.name, mount_path: ' /data/ ' },
      { volume_id: other.id, mount_path: '/other' },
    ],
  });
  await output(user, instance, 'fallocate -l 900M /data/most');
  const more = 'dd if=/dev/zero of=/data/more bs=1M count=150';
  expect(await shell(user, instance, more)).toMatchObject({
    exit_code: 1,
    stderr: expect.stringContaining('No space left on device'),
  });
  expect(await output(user, instance, 'echo fine | tee /other/file /file')).toBe('fine');

  const { State: before } = await cloud.docker.getContainer(instance.container_id).inspect();
  const grown = await user.post(`/volumes/${volume.id}/resize`, { size_gb: 2 }, WAIT);
  expect(grown).toMatchObject({ size_gb: 2, status: 'IN-USE', instance_id: instance.id });
  await output(user, instance, more);
  const { State: after } = await cloud.docker.getContainer(instance.container_id).inspect();
  expect(after.StartedAt).toBe(before.StartedAt);
  expect((await user.get(`/tenants/${user.tenantId}/quota`)).used_storage_gb).toBe(3);

  const used = Number(
    await output(user, instance, "df -k /data | awk '{n=$(NF-3)} END {print n}'"),
  );
  await eventually(async () => {
    const { used_bytes } = await user.get(`/volumes/${volume.id}`);
    expect(Math.abs(used_bytes - used * 1024)).toBeLessThan(130 * MB);
  });
});

longTest(
  'a volume moves between instances, which keep their own files, and outlives them',
  async () => {
    const volume = await newVolume(user);
    const [first, second] = await times(2, () => launch(user, { ports: '0:80', env: ['A=b c'] }));
    await output(user, first, 'echo mine >/note; rm /bin/vi');

    expect(await attach(volume, first)).toMatchObject({
      device_path: '/data',
      restart_required: true,
      settled: true,
      status: 'RUNNING',
      message: expect.stringContaining('restarts'),
    });
    await output(user, first, 'echo shared >/data/file');
    expect(await user.get(`/volumes/${volume.id}`)).toMatchObject({
      status: 'IN-USE',
      status_reason: '',
      instance_id: first.id,
      mount_path: '/data',
    });
    await detach(volume);
    const kept = 'cat /note; echo $A; ls /data; test ! -e /bin/vi';
    expect(await output(user, first, kept)).toBe('mine\nb c');
    const remade = await user.get(`/instances/${first.id}`);
    expect(remade).toMatchObject({ endpoints: first.endpoints, private_ip: first.private_ip });
    expect(await page(remade)).toContain(`Hello from ${first.name}`);
    await attach(await newVolume(user), first);
    expect(await output(user, first, 'stat -c %a /data')).toBe('1777');

    await user.post(`/instances/${second.id}/stop`, undefined, WAIT);
    expect(await attach(volume, second, '/mnt/x')).toMatchObject({
      restart_required: false,
      message: 'The instance is STOPPED.',
    });
    await user.post(`/instances/${second.id}/start`, undefined, WAIT);
    expect(await output(user, second, 'cat /mnt/x/file')).toBe('shared');

    for (const { id } of [first, second]) await user.delete(`/instances/${id}`, undefined, WAIT);
    expect([await cloud.leftovers(first.id), await cloud.leftovers(second.id)]).toEqual([[], []]);
    expect(await user.get(`/volumes/${volume.id}`)).toMatchObject({ status: 'AVAILABLE' });
    // An operator's clean-up of unused Docker volumes loses nothing, and hides nothing from a delete.
    const prune = () =>
      cloud.docker.pruneVolumes({ filters: { label: [`cloudyard.id=${volume.id}`] } });
    await prune();
    const third = await launchOn(user, volume);
    expect(await output(user, third, 'cat /data/file')).toBe('shared');
    await user.delete(`/instances/${third.id}`, undefined, WAIT);
    await prune();
    await user.delete(`/volumes/${volume.id}`, undefined, WAIT);
    expect(await cloud.leftovers(volume.id)).toEqual([]);
  },
);

longTest(
  'what an image keeps in volumes of its own survives an attach, as does an image too deep to commit',
  async () => {
    const image = await deepImage(cloud, 'deep-app', { layers: 100, Volumes: { '/state': {} } });
    const [volume, instance] = await Promise.all([newVolume(user), launch(user, { image })]);
    await output(user, instance, 'echo kept | tee /state/file /note');
    const { Mounts } = await cloud.docker.getContainer(instance.container_id).inspect();
    await attach(volume, instance);
    await detach(volume);
    expect(await output(user, instance, 'cat /state/file /note /layer-99')).toBe('kept\nkept\n99');
    const { container_id } = await user.get(`/instances/${instance.id}`);
    const { Image } = await cloud.docker.getContainer(container_id).inspect();
    expect((await cloud.docker.getImage(Image).inspect()).RootFS.Layers.length).toBeLessThan(5);

    await user.delete(`/instances/${instance.id}`, undefined, WAIT);
    expect(await cloud.leftovers(instance.id)).toEqual([]);
    await expect(cloud.docker.getVolume(Mounts[0].Name).inspect()).rejects.toThrow('404');
    await cloud.docker.getImage(image).remove();
  },
);

test('a mount path with a file in its way is named, and a detach brings the instance back', async () => {
  const [volume, instance] = await Promise.all([newVolume(user), launch(user)]);
  await output(user, instance, 'echo mine >/note');
  for (const path of ['/note', '/note/below']) {
    expect(await attach(volume, instance, path)).toMatchObject({
      status: 'ERROR',
      message: expect.stringContaining(`at "${path}", since a file is in the way. Detach it`),
    });
    expect(await detach(volume)).toMatchObject({ status: 'RUNNING' });
  }
  expect(await output(user, instance, 'cat /note')).toBe('mine');
});

test('bad requests name their cause and change nothing', async () => {
  const [volume, spare] = await times(2, () => newVolume(user, { size_gb: 2 }));
  const instance = await launchOn(user, volume);
  const at = `/volumes/${volume.id}`;
  const spareAt = `/volumes/${spare.id}`;
  const to = (mount_path) => ({ instance_id: instance.id, mount_path });
  const using = (...ids) => ({
    name: 'other',
    image: TOOLBOX,
    volumes: ids.map((volume_id, n) => ({ volume_id, mount_path: `/v${n}` })),
  });
  const before = await cloud.sql('SELECT count(*) FROM audit_entries');
  for (const [method, path, body, status, message] of [
    ['post', `${at}/resize`, { size_gb: 1 }, 400, /at least 2, not 1: a volume cannot shrink/],
    ['post', `${at}/resize`, { size_gb: 600 }, 429, /quota is 500 GB/],
    ['delete', at, undefined, 400, /is in use: the instance .* Detach it first/],
    ['post', `${at}/attach`, to('/else'), 409, /this instance has it at "\/data"/],
    ['post', '/volumes', { name: 'secret', size_gb: 1, encrypted: true }, 400, /not encrypt/],
    ['post', `${spareAt}/attach`, to('//data/'), 409, /mounted at "\/data" already/],
    ['post', `${spareAt}/attach`, to('data'), 400, /mount_path must be an absolute path/],
    ['post', `${spareAt}/attach`, to('/a/../proc'), 400, /without \. or \.\./],
    ['post', `${spareAt}/attach`, to('/proc/x'), 400, /which the system uses/],
    ['post', `${spareAt}/attach`, to('/'), 400, /which the system uses/],
    ['post', `${spareAt}/detach`, undefined, 400, /is not attached/],
    ['post', '/volumes', { name: spare.name.toUpperCase(), size_gb: 1 }, 409, /is named/],
    ['post', '/volumes', { name: 'secret', size_gb: 1, kms_key_id: 'k' }, 400, /no Vault/],
    ['post', '/instances', using(spare.id, volume.id), 409, /is in use/],
    ['post', '/instances', { ...using(), volumes: [{}] }, 400, /volumes\[0\].volume_id is req/],
  ]) {
    const got = refusal(await user.try[method](path, body));
    expect([path, got]).toMatchObject([path, { status, message: expect.stringMatching(message) }]);
  }
  expect(await cloud.sql('SELECT count(*) FROM audit_entries')).toEqual(before);
  expect(await user.get(spareAt)).toMatchObject({ status: 'AVAILABLE' });
});

test("volumes count against the host's free space at their full size, however many ask at once", async () => {
  await cloud.setQuota(user, { max_storage_gb: 100_000 });
  const tooBig = refusal(await user.try.post('/volumes', { name: 'huge', size_gb: 16_000 }));
  expect(tooBig).toMatchObject({ status: 429, message: expect.stringContaining('free space') });
  const size_gb = Math.ceil(tooBig.details.free_gb * 0.6);
  const answers = await times(4, (n) =>
    user.try.post('/volumes', { name: `big${n}`, size_gb }, WAIT),
  );
  expect(answers.map(({ status }) => status).sort()).toEqual([201, 429, 429, 429]);
  const [made] = await user.get('/volumes');
  await user.delete(`/volumes/${made.id}`, undefined, WAIT);
});
