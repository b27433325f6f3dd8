import { expect, test } from 'vitest';
import { toLatex } from '../../../src/report/forms/latex.js';

test('LaTeX keeps text as text', () => {
  expect(toLatex({ id: 't', title: 'T', header: ['a'], rows: [['[50%] \\input{x} & _']] }, 'd')).toContain(
    '{[}50\\%] \\textbackslash{}input\\{x\\} \\& \\_ \\\\',
  );
});
