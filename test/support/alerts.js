import { newJob, runsOf, tick } from './cron.js';
import { reply } from './endpoint.js';
import { eventually } from './wait.js';

/** Alerts open and end after a second. */
export const QUICK_ALERTS = { CLOUDYARD_ALERT_SECONDS: '1', CLOUDYARD_OUTBOUND_ALLOW: '127.0.0.1' };

/** A webhook channel. `messages` are those that it has been sent, without tests. */
export async function newWebhook(client, endpoint, path = '/alerts') {
  const route = endpoint.route();
  const channel = await client.post(`${path}/channels`, { name: 'chat', url: route.url });
  const messages = () =>
    route.requests
      .map(({ body }) => JSON.parse(body))
      .map(({ text, cloudyard }) => ({ text, ...cloudyard }))
      .filter(({ event }) => event !== 'test');
  const told = (events, options) =>
    eventually(() => {
      expect(messages().map(({ event }) => event)).toEqual(events);
      return messages();
    }, options);
  return { id: channel.id, route, path: `${path}/channels/${channel.id}`, messages, told };
}

/** A cron job whose runs fail or succeed as the test says. */
export async function newFlakyJob(cloud, user, endpoint, fields) {
  const target = endpoint.route();
  const job = await newJob(user, target, fields);
  let runs = 0;
  const run = async (status) => {
    target.answer = reply(status);
    await tick(cloud, job);
    await runsOf(user, job, ++runs);
  };
  return { ...job, fail: () => run(500), succeed: () => run(200) };
}

export const alertsOf = (user, expected, options) =>
  eventually(async () => {
    const alerts = await user.get('/alerts');
    expect(alerts).toMatchObject(expected);
    return alerts;
  }, options);
