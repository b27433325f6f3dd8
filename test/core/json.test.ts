import { expect, test } from 'vitest';
import { parseJson } from '../../src/core/json.js';

test.each([
  ['{\n"a": [1, 2,],\n"b": 1\n}', 'f:2: this is not valid JSON at column 12'],
  ['{\n"a": 1,\n"b": None\n}', 'f:3: this is not valid JSON at column 6'],
  ['{\n"a": "b', 'f:2: this is not valid JSON, as it is cut short'],
  ['{}\n{}', 'f:2: this is not valid JSON at column 1'],
])('the fault in the JSON %j has its place', (text, message) => expect(() => parseJson(text, 'f')).toThrow(message));

test('a key may not appear twice in one object', () => {
  expect(() => parseJson('{\n"a": {"b": 1},\n"b": "}",\n"\\u0061": NaN}', 'f')).toThrow(
    'f:4: the key "a" appears twice, first on line 2',
  );
  expect(parseJson('[{"a": {"a": "\\"a\\":"}}, {"a": "a"}]')).toEqual([{ a: { a: '"a":' } }, { a: 'a' }]);
});
