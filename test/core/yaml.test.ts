import { expect, test } from 'vitest';
import { parseYaml } from '../../src/core/yaml.js';

test.each([
  ['a: 1\nb: 2\na: 3', 'f:3: this is not valid YAML: the key "a" is repeated'],
  ['a: 1\n---\na: 2', 'f:2: this is not valid YAML: a second document'],
  ['&a [*a]', 'f: this is not valid YAML'],
])('the fault in the YAML %j is named', (text, message) => expect(parseYaml(text, 'f')).rejects.toThrow(message));
