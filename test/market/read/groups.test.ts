import { expect, test } from 'vitest';
import { readGroups } from '../../../src/market/read/groups.js';

const read = (text) => readGroups({ path: 'groups.csv', bytes: async () => new TextEncoder().encode(text) });

test.each([
  ['a column for each kind of group', 'Ticker,Sector,Country\nAAA,Energy,UK\nBBB,Banks,\n'],
  ['no header', 'AAA,Energy,UK\nBBB,Banks\n'],
  ['a row for each membership', 'asset,group\nAAA,Energy\nBBB,Banks\nAAA,UK\n'],
  ['several groups in a cell', 'asset,groups\nAAA,Energy; UK\nBBB,Banks\n'],
  ['marks', 'Firma,Energy,Banks,UK\nAAA,1,0,x\nBBB,0,1,\n'],
  ['semicolons', 'Ticker;Sector;Country\nAAA;Energy;UK\nBBB;Banks;\n'],
  ['tabs and a title', 'Our sectors\nTicker\tSector\tCountry\nAAA\tEnergy\tUK\nBBB\tBanks\t\n'],
  [
    'notes around the table',
    '# Exported: 2024-01-31\nOwner:,Ann\nTicker,Sector,Land\nAAA,Energy,UK\nBBB,Banks\nEnd of list\n',
  ],
  ['assets in a later column', 'Sector,Ticker,Country\nEnergy,AAA,UK\nBanks,BBB,\n'],
  ['a group in two letter cases', 'AAA,Energy,UK\nAAA,ENERGY\nBBB,Banks\n'],
])('groups are read from %s', async (_, text) => {
  expect(await read(text)).toEqual({ AAA: ['Energy', 'UK'], BBB: ['Banks'] });
});

test('a group may end in a number', async () => {
  expect(await read('AAA,Tier 1\nBBB,Tier 2\n')).toEqual({ AAA: ['Tier 1'], BBB: ['Tier 2'] });
});

test('a file without groups is refused', async () => {
  await expect(read('AAA\nBBB\n')).rejects.toThrow(/groups.csv: no row gives an asset and its group/);
});

test('a group beside an empty asset, as merged cells leave it, is refused and not dropped', async () => {
  await expect(read('Ticker,Group\nAAA,Energy\n,UK\nBBB,Banks\n')).rejects.toThrow('the group "UK" but no asset');
});
