// Any bytes give a sound result or an input error, from every parser of ours.
import { test } from 'vitest';
import { expectSoundOnDamage, PARSERS } from './support/parsers.js';

test.each(Object.keys(PARSERS))('%s', (kind) => expectSoundOnDamage(kind, 2000));
