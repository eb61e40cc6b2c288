import { chatBodyOf, mailOf } from '#dist/libs/resources/alerts/worker/messages.js';
import { review } from '#dist/libs/resources/alerts/worker/review.js';

const problem = (id, rule, more, tenantId = 't') => ({ rule, subject: { id, tenantId }, ...more });
const DOWN = { isDown: true };
const UNCERTAIN = { isUncertain: true };

/** Looks every 5 s. Each phase is its seconds, its problems, and optionally what else is special. */
function messagesOf(...phases) {
  let [tracks, open, nowMs] = [new Map(), [], 0];
  const messages = [];
  for (const [seconds, problems, { isNewLeader, ...more } = {}] of phases) {
    if (isNewLeader) tracks = new Map();
    for (const endMs = nowMs + seconds * 1000; nowMs < endMs; nowMs += 5000) {
      const usual = { isComplete: true, isDisabled: () => false, holdMs: 20_000 };
      const result = review(tracks, { ...usual, problems, open, nowMs, ...more });
      tracks = result.tracks;
      for (const { is, alert, key = alert.key, problem: seen } of result.changes) {
        open = open.filter((it) => it !== alert);
        const { id: subjectId = alert.subjectId, tenantId } = seen?.subject ?? {};
        if (seen) open.push({ key, subjectId, tenantId, rule: seen.rule, isDown: seen.isDown });
        messages.push(`${is} ${subjectId} ${(seen ?? alert).rule}`);
      }
    }
  }
  return messages;
}

const web = problem('web', 'degraded');

test('a short fault raises no alert, and one that comes and goes raises one', () => {
  expect(messagesOf([15, [web]], [60, []])).toEqual([]);
  const flapping = Array(10)
    .fill([
      [10, [web]],
      [10, []],
    ])
    .flat();
  expect(messagesOf(...flapping, [30, []])).toEqual([
    'opened web degraded',
    'resolved web degraded',
  ]);
});

test('an alert is not called over while its problem cannot be observed, nor repeated by a new leader', () => {
  const unknown = [problem('web', 'degraded', UNCERTAIN)];
  expect(messagesOf([300, unknown])).toEqual([]);
  expect(
    messagesOf(
      [30, [web]],
      [300, unknown],
      [300, [], { isComplete: false }],
      [10, [], { isNewLeader: true }],
      [60, [web]],
    ),
  ).toEqual(['opened web degraded']);
});

test('a crash loop is one alert, whatever it looks like at each look', () => {
  const looks = [
    [5, [web]],
    [5, [problem('web', 'crash_loop', DOWN)]],
  ];
  expect(messagesOf(...Array(20).fill(looks).flat())).toEqual(['opened web crash_loop']);
});

test('a warning that turns into an outage is told again, once', () => {
  const halted = problem('web', 'rollout_halted');
  const down = problem('web', 'failed', DOWN);
  expect(messagesOf([60, [halted]], [60, [down]], [60, [halted]], [60, [down]])).toEqual([
    'opened web rollout_halted',
    'worsened web failed',
  ]);
});

test('a cause hides its effects until they have outlasted it, but a warning hides no outage', () => {
  const lb = problem('lb', 'degraded', DOWN);
  const group = problem('web', 'failed', { ...DOWN, effectIds: ['lb'] });
  expect(messagesOf([5, [lb]], [60, [lb, group]], [25, [lb]], [60, []])).toEqual([
    'opened web failed',
    'resolved web failed',
  ]);
  const halted = problem('web', 'rollout_halted', { effectIds: ['lb'] });
  expect(messagesOf([60, [halted]], [60, [halted, lb]])).toContain('opened lb degraded');
});

test('a lost host is one alert for a tenant, and hides what is elsewhere only while that recovers', () => {
  const onIt = Array.from({ length: 500 }, (_, n) =>
    problem(`i${n}`, 'failed', { ...DOWN, causeIds: ['h'] }),
  );
  const problems = [
    problem('h', 'host_lost', DOWN),
    ...onIt,
    web,
    problem('other', 'failed', DOWN, 'u'),
  ];
  expect(messagesOf([170, problems])).toEqual(['opened h host_lost', 'opened other failed']);
  expect(messagesOf([600, problems]).slice(2)).toEqual(['opened web degraded']);
});

test("users' text can drive neither a chat message's markup nor a mail's headers", () => {
  const text =
    'a`\r\nBcc: x@example.com\u2028<!here> <https://a|b> *b* @channel =?utf-8?q?x?= \u202E\\';
  const alert = {
    rule: 'failed',
    severity: 'critical',
    resource_type: 'queue',
    resource_name: text,
    reason: text,
  };
  const message = { event: 'opened', tenant_id: 't', tenant: text, alert };
  const chat = JSON.parse(chatBodyOf(message)).text;
  expect(chat.replace(/`[^`\n]*[^`\\]`/g, 'CODE')).toBe(
    'Critical: queue CODE in CODE. A resource has failed\nCODE',
  );
  expect(chat).not.toMatch(/[<>\u202E]|@\w/);
  expect(mailOf(message).subject).not.toMatch(/[\r\n\u2028\u202E]|=\?/);
});
