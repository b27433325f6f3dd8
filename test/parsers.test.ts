// Any bytes give a sound result or an input error, from every parser of ours.
// This is a first look: parsers.slow.test.ts tries eight times as many cases.
import { test } from 'vitest';
import { expectSoundOnDamage, PARSERS } from './support/parsers.js';

test.each(Object.keys(PARSERS))('%s', (kind) => expectSoundOnDamage(kind, 250));
