import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { toText } from '../../src/report/forms/text.js';
import { storedDocument } from '../../src/web/tasks/stored-documents.js';

const STORED = readdirSync('test/fixtures', { recursive: true }).filter((file) =>
  /(?:\.result|comparison|backtest|ansatze)\.json$/.test(file),
);

test.for(STORED)('%s, as a release stored it, opens with its figures', (file) => {
  const json = JSON.parse(readFileSync(`test/fixtures/${file}`, 'utf8'));
  const text = toText(storedDocument(json, file).document);
  const figure = json.objective ?? json.reference?.objective ?? json.columns?.[0].bound.value;
  expect(text).toContain(
    figure === undefined
      ? json.portfolios[0].sharpe.toFixed(2)
      : String(Number(figure.toPrecision(json.columns ? 6 : 10))),
  );
  expect(text).not.toMatch(/undefined|NaN/);
});

test.for([
  [{ format: 'tensorfolio.pareto', version: 1 }, 'does not show the format'],
  [{ format: 'tensorfolio.result', version: 2 }, 'later release'],
  [{ format: 'tensorfolio.comparison', version: 1, columns: 3 }, 'lacks a part'],
])('%j is refused by name', ([json, message]) => {
  expect(() => storedDocument(json, 'a.json')).toThrow(new RegExp(`^a.json: .*${message}`));
});
