import { newFlakyJob, QUICK_ALERTS } from '../support/alerts.js';
import { useEndpoint } from '../support/endpoint.js';
import { eventually, useCloud } from '../support/index.js';
import { Mailbox } from '../support/mail.js';

const mailbox = await new Mailbox().start();
afterAll(() => mailbox.stop());
const cloud = useCloud({
  docker: false,
  env: { ...QUICK_ALERTS, CLOUDYARD_SMTP_URL: mailbox.url },
});
const endpoint = useEndpoint();

test("with no set-up, an alert is mailed to the tenant's owner and admins, and to nobody else", async () => {
  const owner = await cloud.newUser();
  const admin = await cloud.newMember(owner, 'admin');
  const disabled = await cloud.newMember(owner, 'admin');
  await cloud.newMember(owner, 'developer');
  await cloud.operator.post(`/admin/users/${disabled.userId}/disable`);
  await (await newFlakyJob(cloud, owner, endpoint, { name: 'nightly' })).fail();
  const { slug } = await owner.get(`/tenants/${owner.tenantId}`);
  await eventually(() => expect(mailbox.mails).toHaveLength(1));
  expect(mailbox.mails).toMatchObject([
    {
      to: [owner.email, admin.email].sort(),
      subject: expect.stringContaining(`cron job nightly in ${slug}`),
    },
  ]);
});

test("the installation's channel mails the operators who have a real address", async () => {
  const sendTest = () => cloud.operator.try.post('/admin/alerts/channels/operators/test');
  expect((await sendTest()).status).toBe(409);
  const { userId, email } = await cloud.newUser();
  await cloud.operator.patch(`/admin/users/${userId}`, { is_operator: true });
  expect((await sendTest()).status).toBe(200);
  expect(mailbox.of(email)).toMatchObject([{ to: [email] }]);
});
