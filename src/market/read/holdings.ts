// Reads what an account holds: its shares, and its cash or its debt.
import { Decimal } from '../../core/decimal.js';
import { InputError } from '../../core/errors.js';
import type { InputFile } from '../../core/input-file.js';
import { amountText, listed, quoted } from '../../core/wording.js';
import { note } from '../../table/options.js';
import { assetFinder } from '../by-asset.js';
import { checkValuations, mixedCurrencies, type ValuationOptions } from './valuations.js';
import { cashText, readListing, totalOf, withoutFootnote, type CashRow } from './value-listing.js';

export interface HoldingsOptions extends ValuationOptions {
  /** The cash that the user gave, which takes the place of the file's. */
  cash?: number;
  /** Holdings that are not traded. A money-market fund among them is not spent. */
  keep?: string[];
}

/** The options `holdings` and `cash` of a model. */
export interface Holdings {
  holdings: Record<string, number>;
  /** Negative for a debt. Absent if neither the file nor the user names any. */
  cash?: number;
}

/** Says that the user's cash replaces the file's, and how to have both. */
function reportReplaced(file: string, rows: CashRow[], cash: number, options: HoldingsOptions): void {
  const own = totalOf(rows);
  if (own === 0 || own === cash) return;
  const both = Decimal.of(own).plus(cash).toNumber();
  const change = cash < 0 ? `withdraw ${amountText(-cash)} from` : `add ${amountText(cash)} to`;
  const advice = cash === 0 || mixedCurrencies(rows) ? '' : ` To ${change} that, give --cash ${both}.`;
  options.onWarning?.(`${file}: --cash replaces the file's ${cashText(rows)}.${advice}`);
}

/** The file's own cash, with a word on whatever in it is not money at hand. */
function ownCash(file: string, rows: CashRow[], options: HoldingsOptions): number {
  const currencies = mixedCurrencies(rows);
  if (currencies)
    throw new InputError({
      file,
      cause: `the cash is in several currencies (${listed(currencies)}), and none is converted`,
      fix: 'Give --cash with the total in the currency of the prices',
    });
  const cash = totalOf(rows);
  if (cash < 0)
    options.onWarning?.(
      `${file}: took ${cashText(rows)}, a debt to be paid by sales. To leave it unpaid, give --cash 0.`,
    );
  else note(options, `${file}: took ${cashText(rows)}. Give --cash for another amount.`);
  for (const { label, amount } of rows.filter(({ isFund, amount }) => isFund && amount > 0))
    options.onWarning?.(
      `${file}: the fund ${quoted(label)} is spent as ${amountText(amount)} in cash, and no order sells it. Sell it yourself if your broker does not, or give --keep ${withoutFootnote(label)}.`,
    );
  return cash;
}

/** One account's shares, and its rows of cash. It is refused if its own prices or values contradict `options.prices`. */
async function readAccount(
  input: InputFile,
  options: HoldingsOptions,
): Promise<{ values: Map<string, number>; rows: CashRow[] }> {
  const listing = await readListing(input, { ...options, meaning: 'shares' });
  const findKept = assetFinder((options.keep ?? []).map(withoutFootnote));
  const keptAs = ({ label, isFund }: CashRow) =>
    isFund ? options.keep?.[findKept(withoutFootnote(label))] : undefined;
  const rows = listing.cash.filter((row) => keptAs(row) === undefined);
  checkValuations(input.path, listing, options.cash === undefined ? rows : [], options);

  const { values } = listing;
  for (const row of listing.cash) {
    const name = keptAs(row);
    if (name !== undefined) values.set(name, (values.get(name) ?? 0) + row.amount);
  }
  return { values, rows };
}

/** The shares and the cash in a broker's table, or in those of several accounts added up. */
export async function readHoldings(inputs: InputFile | InputFile[], options: HoldingsOptions = {}): Promise<Holdings> {
  const [files, total, rows] = [[inputs].flat(), new Map<string, number>(), [] as CashRow[]];
  for (const input of files) {
    const [account, names] = [await readAccount(input, options), [...total.keys()]];
    const find = assetFinder(names);
    for (const [written, shares] of account.values) {
      const name = names[find(written)] ?? written;
      total.set(name, total.has(name) ? Decimal.of(total.get(name)!).plus(shares).toNumber() : shares);
    }
    rows.push(...account.rows);
  }
  const [file, holdings] = [listed(files.map(({ path }) => path)), Object.fromEntries(total)];
  if (files.length > 1) note(options, `Added up the accounts in ${file}.`);
  if (options.cash === undefined) return { holdings, ...(rows.length > 0 && { cash: ownCash(file, rows, options) }) };
  reportReplaced(file, rows, options.cash, options);
  return { holdings, cash: options.cash };
}
