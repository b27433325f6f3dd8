import { expect, test } from 'vitest';
import { readAssetMatrix } from '../../../src/market/read/asset-matrix.js';
import { inputFile } from '../../../src/node/files.js';
import { scratchFile } from '../../support/scratch.js';
import { lines, refusal } from '../fixtures.js';

const read = (content: string) => readAssetMatrix(inputFile(scratchFile('risk.csv', content)));

test.each([
  ['pandas', lines(',AAA,BBB', 'AAA,0.04,-1e-05', 'BBB,0.02,0.09')],
  ['a named index', lines('Ticker,AAA,BBB', 'Ticker,,', 'AAA,0.04,-1e-05', 'BBB,0.02,0.09')],
  ['labels in lower case', lines(',AAA,BBB', 'aaa,0.04,-1e-05', 'bbb,0.02,0.09')],
  ['R', lines('"AAA" "BBB"', '"AAA" 0.04 -1e-05', '"BBB" 0.02 0.09')],
  ['a title, and rows in another order', lines('Risk', ';AAA;BBB', 'BBB;0,02;0,09', 'AAA;0,04;-1E-05')],
])('%s', async (_, content) => {
  expect(await read(content)).toEqual({ assets: ['AAA', 'BBB'], matrix: Float64Array.of(0.04, -1e-5, 0.02, 0.09) });
});

test.each([
  [lines(',AAA,BBB', 'AAA,1,2'), /2 columns but 1 row.*BBB/],
  [lines(',AAA,BBB', 'AAA,1,2', 'CCC,2,1'), /risk.csv:3: "CCC" has a row but no column/],
  [lines(',AAA,BBB', 'AAA,1,', 'BBB,2,1'), /risk.csv:2: AAA has no entry for BBB/],
  [lines(',AAA,AAA', 'AAA,1,2'), /AAA heads two columns/],
  [lines('AAA,BBB,CCC', '0.04,0.01,0.02', '0.01,0.09,0.03', '0.02,0.03,0.16'), /no square table/],
  [lines('1,2', '3,4'), /no square table/],
])('refuses %j', async (content, message) => {
  expect(await refusal(read(content))).toMatch(message);
});
