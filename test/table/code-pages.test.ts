import { expect, test } from 'vitest';
import { read } from '../market/fixtures.js';
import { BODY } from '../market/spellings.js';

// Each header is a heading for the dates and the two names, in that code page.
test.each([
  ['GBK', '招商银行', '万科', 'c8d5c6da2cd5d0c9ccd2f8d0d02ccdf2bfc6'],
  ['GBK', '贵州茅台', '中国平安', '446174652cb9f3d6ddc3a9cca82cd6d0b9fac6bdb0b2'],
  ['Shift_JIS', 'トヨタ', '任天堂', '446174652c83678388835e2c9443935693b0'],
  ['EUC-KR', '삼성전자', '현대차', '446174652cbbefbcbac0fcc0da2cc7f6b4ebc2f7'],
  ['Big5', '台積電', '鴻海', '446174652ca578bf6eb9712cc245aefc'],
  ['Windows-1251', 'ЛУКОЙЛ', 'Газпром', '446174652ccbd3cacec9cb2cc3e0e7eff0eeec'],
  ['Windows-1253', 'ΟΤΕ', 'ΔΕΗ', 'c7ece5f1efece7eddfe12ccfd4c52cc4c5c7'],
  ['Windows-1252', 'Société Générale', 'Größe', '446174652c536f6369e974e92047e96ee972616c652c4772f6df65'],
  ['Windows-1252', 'Ørsted', 'Hermès €', '446174652cd872737465642c4865726de8732080'],
])('a header in %s names %s and %s', async (codePage, first, second, header) => {
  const { assets, warnings } = await read(Buffer.concat([Buffer.from(header, 'hex'), Buffer.from(`\n${BODY}`)]));
  expect(assets).toEqual([first, second]);
  expect(warnings).toContain(`read as ${codePage}.`);
});
