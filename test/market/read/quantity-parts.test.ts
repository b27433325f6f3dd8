import { expect, test } from 'vitest';
import { readHoldings } from '../../../src/market/read/holdings.js';
import { inputFile } from '../../../src/node/files.js';
import { scratchFile } from '../../support/scratch.js';
import { lines, tableOf } from '../fixtures.js';

const prices = tableOf({ AAA: [79, 80], BBB: [31, 30], CCC: [12, 12] });

async function read(rows: string[], column?: string) {
  const warnings: string[] = [];
  const onWarning = (message: string) => warnings.push(message);
  const { holdings } = await readHoldings(inputFile(scratchFile('held.csv', lines(...rows))), {
    prices,
    column,
    onWarning,
  });
  return { holdings, warnings: warnings.join('\n') };
}

test.each([
  ['gains', ['Symbol,Qty Free,Qty Long Term,Qty Pledged,Cost,Last,Gain', 'AAA,7,7,0,70,80,70', 'BBB,5,0,20,32,30,-50']],
  ['values', ['Titel;Stück frei;Stück gesperrt;Kurs;Wert', 'AAA;7;-;80,00;560,00', 'BBB;5;20;30,00;750,00']],
  ['values, beside a plain quantity', ['Symbol,Quantity,T1 Quantity,Price,Value', 'AAA,7,0,80,560', 'BBB,5,20,30,750']],
])('the parts of a quantity add up if that explains the %s', async (_, rows) => {
  expect(await read(rows)).toEqual({ holdings: { AAA: 7, BBB: 25 }, warnings: expect.stringContaining('added up') });
});

test('--value-column takes one part, and the values are still checked against the whole', async () => {
  const rows = ['Symbol,Free Qty,Pledged Qty,Price,Value', 'AAA,7,0,80,560', 'BBB,5,20,30,750'];
  expect(await read(rows, 'Free Qty')).toEqual({ holdings: { AAA: 7, BBB: 5 }, warnings: '' });
});

test('parts under unknown headings', async () => {
  const rows = ['Osake,Vapaat,Pantatut,Kurssi,Arvo', 'AAA,7,0,80,560', 'BBB,5,20,30,750', 'CCC,3,0,12,36'];
  expect((await read(rows)).holdings).toEqual({ AAA: 7, BBB: 25, CCC: 3 });
});

test.each([
  [['Symbol,Free Qty,Total Qty', 'AAA,7,7', 'BBB,5,25']],
  [['代码,可用数量,冻结数量,证券数量', 'AAA,7,0,7', 'BBB,5,20,25']],
  [['Symbol,Quantity,Pledged Quantity,Price,Value', 'AAA,7,0,80,560', 'BBB,25,20,30,750']],
  [['Symbol,Quantity', 'Equities', 'AAA,7', 'Bonds', 'BBB,25', '', 'Currency,Balance', 'USD,100']],
])('the whole is taken alone from %j', async (rows) => {
  expect((await read(rows)).holdings).toEqual({ AAA: 7, BBB: 25 });
});

test('without other figures the free shares are taken, and the rest are named', async () => {
  expect(await read(['Symbol,Quantity Pledged,Quantity Available', 'AAA,0,7', 'BBB,20,5'])).toEqual({
    holdings: { AAA: 7, BBB: 5 },
    warnings: expect.stringContaining('without "Quantity Pledged"'),
  });
});
