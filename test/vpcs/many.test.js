import { refusal, useCloud } from '../support/index.js';

const cloud = useCloud({ roles: ['api'], docker: false });

/** Other tenants' VPCs, side by side from `first`. */
const fill = (first, bits, count) =>
  cloud.sql(
    `INSERT INTO vpcs (tenant_id, user_id, name, cidr_block)
     SELECT gen_random_uuid(), gen_random_uuid(), 'other', set_masklen($1::inet + (n::bigint << (32 - $2)), $2)
     FROM generate_series(0, $3 - 1) n`,
    [first, bits, count],
  );

test('a VPC gets a free block for as long as there is one, wherever that is', async () => {
  const user = await cloud.newUser();
  const create = (name) => user.try.post('/vpcs', { name }, { Prefer: 'wait=0' });
  const blockOf = async (name) => (await create(name)).body.data.cidr_block;
  await fill('10.208.0.0', 20, 255);
  expect(await blockOf('last-of-the-first-region')).toBe('10.223.240.0/20');
  expect(await blockOf('lowest')).toBe('10.0.0.0/20');
  await fill('10.16.0.0', 16, 192);
  await fill('192.168.0.0', 20, 15);
  expect(await blockOf('beside-the-last')).toBe('10.0.16.0/20');

  await fill('10.0.32.0', 20, 254);
  await fill('10.224.0.0', 16, 32);
  await fill('172.16.0.0', 16, 16);
  expect(await blockOf('last-of-all')).toBe('192.168.240.0/20');
  expect(refusal(await create('none')).message).toContain('No /20 is free');
  await cloud.sql(`DELETE FROM vpcs WHERE cidr_block = '10.99.0.0/16'`);
  expect(await blockOf('freed')).toBe('10.99.0.0/20');
});
