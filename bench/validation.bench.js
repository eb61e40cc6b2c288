// What it costs to validate one request, by class-validator alone and with `@HotPath`. The two take
// turns in this process, with every request class loaded, since class-validator scans them all.
import '#dist/apps/server/src/features.js';
import {
  ReceiptDto,
  ReceiveQuery,
  SendMessageDto,
} from '#dist/libs/resources/queues/messages/message.dto.js';
import { validateInput } from '#platform';
import { inTurns, median, report, rounded } from './measure.js';

const ROUNDS = 7;
const CALLS = 5000;

const REQUESTS = [
  [SendMessageDto, { body: 'x'.repeat(256), attributes: { region: 'eu' } }, 'body'],
  [ReceiveQuery, { max_messages: '10', wait_seconds: '1' }, 'query'],
  [ReceiptDto, { receipt_handle: '3f0c1a52-17-3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10' }, 'body'],
];

function microsecondsPerCall(Dto, input, source) {
  const startedMs = performance.now();
  for (let call = 0; call < CALLS; call++) validateInput(Dto, input, source);
  return ((performance.now() - startedMs) * 1000) / CALLS;
}

const rows = [];
for (const [Marked, input, source] of REQUESTS) {
  // A subclass inherits the rules, but not `@HotPath`.
  class Unmarked extends Marked {}
  const ways = [Unmarked, Marked].map((Dto) => () => microsecondsPerCall(Dto, input, source));
  const [plain, hot] = (await inTurns(ROUNDS, ways)).map(median);
  rows.push({
    request: Marked.name,
    class_validator_us: rounded(plain),
    hot_path_us: rounded(hot),
    ratio: rounded(plain / hot),
  });
}
await report({}, {}, rows);
