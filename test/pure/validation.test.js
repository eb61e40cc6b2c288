// Where class-validator, left to itself, would do what a request did not mean.
import { IntersectionType, OmitType } from '@nestjs/swagger';
import { SendMessageDto } from '#dist/libs/resources/queues/messages/message.dto.js';
import {
  AllOptional,
  HotPath,
  Int,
  Nested,
  NestedList,
  OneOf,
  Refuses,
  Text,
  TextMap,
  validateInput,
  withContext,
} from '#platform';

function dtoOf(fields, Base = class {}) {
  class Dto extends Base {}
  for (const [name, decorate] of Object.entries(fields)) decorate(Dto.prototype, name);
  return Dto;
}

/** The request's values or its faults, and its warnings. */
function check(Dto, input) {
  const warnings = [];
  try {
    return { values: { ...withContext({ warnings }, () => validateInput(Dto, input)) }, warnings };
  } catch (error) {
    if (error.type !== 'INVALID_INPUT') throw error;
    return { faults: error.details.fields, message: error.message, warnings };
  }
}

const Port = dtoOf({ port: Int('', 80, { min: 1, max: 99 }) });
const Server = dtoOf({
  name: Text('', '', { max: 8 }),
  size: OneOf('', ['small', 'large'], { default: 'small' }),
  tags: TextMap('', {}, { optional: true }),
  probe: Nested('', Port, { optional: true }),
  ports: NestedList('', Port, { maxItems: 2, optional: true }),
});
Refuses({ names: /^password$/, fault: 'must be a secret' })(Server);

test('a map keeps keys that JavaScript gives a meaning, and a body only warns of them', () => {
  const tags = { constructor: 'a', prototype: 'b', toString: 'c' };
  const { values, warnings } = check(Server, { name: 'web', tags, constructor: 1 });
  expect(Object.entries(values.tags)).toEqual(Object.entries(tags));
  expect(warnings).toEqual(['Unknown field "constructor" was ignored.']);
});

test('null and blank text count as left out', () => {
  expect(check(Server, { name: ' web ', size: null, probe: null }).values).toStrictEqual({
    name: 'web',
    size: 'small',
  });
  expect(check(Server, { name: ' ' }).faults).toEqual({ name: 'is required' });
});

test('a message quotes the input as it was sent', () => {
  expect(check(Server, { name: 'web', size: '$target $value' }).message).toBe(
    'size must be one of small, large, not "$target $value"',
  );
});

test('every wrong field is named once, by its path', () => {
  const input = { name: 7, probe: {}, ports: [{ port: 1 }, { port: 0.5, Port: 1 }], password: 'x' };
  expect(check(Server, input).faults).toEqual({
    name: 'must be a string, not 7',
    'probe.port': 'is required',
    'ports[1].Port': 'must be spelt port',
    'ports[1].port': 'must be a whole number from 1 to 99, not 0.5',
    password: 'must be a secret',
  });
});

test('the answer to a huge request stays small', () => {
  const unknown = Array.from({ length: 50_000 }, (_, at) => [`field${at}`, 1]);
  const input = { name: 'web', ports: Array(50_000).fill({}), ...Object.fromEntries(unknown) };
  const { faults, warnings } = check(Server, input);
  expect(faults).toEqual({ ports: 'must have at most 2 items, not 50000' });
  expect(warnings).toHaveLength(20);
});

test('an update sets no default, and still refuses what its source refuses', () => {
  expect(check(AllOptional(Server), {}).values).toEqual({});
  expect(check(AllOptional(Server), { password: 'x' }).message).toBe('password must be a secret');
});

test("mapped types keep each field's rules, and faults come in the order of the schema", () => {
  const Mapped = IntersectionType(
    dtoOf({ last: Int('', 1, { min: 1, max: 2 }) }, Port),
    OmitType(Server, ['tags']),
  );
  expect(Object.keys(check(Mapped, {}).faults)).toEqual(['port', 'last', 'name']);
  expect(check(Mapped, { port: 1, last: 1, name: 'web' }).values.size).toBe('small');
});

test('a field that is declared again follows only its new rules', () => {
  const Relaxed = dtoOf({ port: Int('', 80, { min: 0, max: 999, optional: true }) }, Port);
  expect(check(Relaxed, { port: 500 }).values).toEqual({ port: 500 });
  expect(check(Relaxed, {}).values).toEqual({});
  const Required = dtoOf({ tags: TextMap('', {}) }, Server);
  expect(check(Required, { name: 'web' }).message).toBe('tags is required');
  expect(() => check(dtoOf({}, Relaxed), {})).toThrow('inherits port twice');
});

test('a hot path gives the same result as class-validator', () => {
  class Unmarked extends SendMessageDto {}
  for (const field of ['body', 'attributes', 'delay_seconds', 'group_id', 'groupId', 'other']) {
    for (const value of [null, '', ' a ', 'a\n', 0, -1, 1.5, 1e6, true, [], {}, { a: 'b' }]) {
      const input = { body: 'hello', [field]: value };
      expect(check(SendMessageDto, input)).toEqual(check(Unmarked, input));
    }
  }
  expect(() => HotPath()(Server)).toThrow('@HotPath cannot check');
});
