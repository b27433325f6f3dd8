import { readdir } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { z } from 'zod';
import { InputError } from '../core/errors.js';
import type { InputFile } from '../core/input-file.js';
import { validate } from '../core/validate.js';
import { listed } from '../core/wording.js';
import type { Forecasts } from '../market/forecasts.js';
import { inspectionOf, type Inspection } from '../market/inspection.js';
import type { PriceTable } from '../market/prices.js';
import { tablesAmong } from '../market/read/folders.js';
import { readForecastTable } from '../market/read/forecasts.js';
import {
  forecastReaderOptions,
  readerOptions,
  type ForecastFileOptions,
  type PriceOptions,
} from '../market/read/options.js';
import { pricesIn } from '../market/read/prices.js';
import { fileError, inputFile, isFolder } from './files.js';

/** Reads files, or folders of files, of any layout into one table without gaps. docs/prices.md has the rules. */
export async function readPrices(paths: string | string[], options: PriceOptions = {}): Promise<PriceTable> {
  return readWith(pricesIn, paths, readerOptions(options, 'readPrices').known);
}

/** Shows what `readPrices` makes of some files: their layout, the calendar, and each asset's span and figures. */
export async function inspectPrices(paths: string | string[], options: PriceOptions = {}): Promise<Inspection> {
  const { known, warnings } = readerOptions(options, 'inspectPrices');
  const inspection = await readWith(inspectionOf, paths, known);
  return { ...inspection, warnings: [...warnings, ...inspection.warnings] };
}

/** Reads a file of forecasts by date and asset, for the option `forecasts` of `planToday` and `backtest`. */
export async function readForecasts(path: string, options: ForecastFileOptions = {}): Promise<Forecasts> {
  const known = forecastReaderOptions(options);
  return readForecastTable(inputFile(validate(z.string(), path, { path: 'path' })), known);
}

async function readWith<T>(
  read: (files: InputFile[], place: string, options: PriceOptions) => Promise<T>,
  paths: string | string[],
  options: PriceOptions,
): Promise<T> {
  const given = validate(z.array(z.string()), [paths].flat(), { path: 'paths' });
  return read((await listFiles(given)).map(inputFile), listed(given, 3), options);
}

async function listFiles(paths: string[]): Promise<string[]> {
  if (paths.length === 0) throw new InputError({ cause: 'no price file is given', fix: 'Name a file or a folder' });
  const files = new Map<string, string>();
  for (const path of paths) {
    for (const file of (await isFolder(path)) ? await tablesIn(path) : [path]) files.set(resolve(file), file);
  }
  return [...files.values()];
}

async function tablesIn(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch((error: unknown) => {
    throw fileError(folder, 'read', error);
  });
  const names = entries.filter((entry) => !entry.isDirectory()).map(({ name }) => name);
  return tablesAmong(names, folder).map((name) => join(folder, name));
}
