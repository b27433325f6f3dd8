import { expect, test } from 'vitest';
import { looksNumeric, typedAmount, typedNumber } from '../../src/table/typed-numbers.js';

const amount = (text, onWarning?) => typedAmount(text, 'Use a weight', onWarning);

test.each([
  [50_000, ['50000', '50,000', '50k', '50 K', '$50,000', '50 000', "50'000", '50_000', '5e4', '€50.000,00', '£50k']],
  [50_000, ['50,000 USD', 'CHF 50’000', '50\u202f000 €', '0.05m']],
  [1_234_567.5, ['1,234,567.50', '1.234.567,5', '1234567,5', '12,34,567.5']],
  [1_250_000, ['1.25m', '1,25 Mio', '1.250m', '1250k']],
  [-3000, ['-3000', '-3,000', '-$3,000', '$-3,000', '(3,000)', '-3k', '−3 000']],
  [0.125, ['0.125']],
  [0, ['0', '0.00', '0.000']],
])('%d may be typed as %j', (value, texts) => {
  const warnings = [];
  expect(texts.map((text) => amount(text, (message) => warnings.push(message)))).toEqual(texts.map(() => value));
  expect(warnings).toEqual([]);
});

test.each([
  ['50.000', 'may be 50 or 50000'],
  ['1,250m', 'may be 1250000000 or 1250000'],
  ['5%', 'is a share, not an amount. Use a weight'],
  ['10 bp', 'is a share'],
  ['50p', 'is in pence'],
  ['0,000', 'the shell took a digit'],
  [',000', 'the shell took a digit'],
  ...['', 'k', 'lots', '5,00,0', '1e999', '50kk'].map((text) => [text, 'is not an amount']),
])('the amount %j is refused', (text, cause) => expect(() => amount(text)).toThrow(cause));

test('three decimals, as a program may print them, are read with a warning', () => {
  const warnings = [];
  expect(amount('350.125', (message) => warnings.push(message))).toBe(350.125);
  expect(warnings).toEqual([expect.stringContaining('For 350125')]);
});

test('a rate may be a fraction, a percentage or basis points', () => {
  const texts = ['0.0007', '7e-4', '0.07%', '0.07 %', '0,07%', '0,0007', '7bp', '7 bps', '7 BP', '7 basis points'];
  expect(texts.map(typedNumber)).toEqual(texts.map(() => 0.0007));
  expect(texts.every(looksNumeric)).toBe(true);
  expect(['', '%', '1,000', 'Infinity', '7 pb'].map(typedNumber)).toEqual(new Array(5).fill(NaN));
  expect(['fees.csv', '10bp.csv', 'bp', 'e'].some(looksNumeric)).toBe(false);
});
