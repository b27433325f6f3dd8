// Every file that the tests of the command line's readers read is read again by the built page's own worker.
import { execFile, execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { InputError } from '../../../src/core/errors.js';
import { cautions } from '../../../src/flags/cautions.js';
import { given } from '../../../src/flags/flag.js';
import { pricesOf, sourceFlags } from '../../../src/flags/prices.js';
import { quboFlags } from '../../../src/flags/problem.js';
import { tradingFlags, tradingOptions } from '../../../src/flags/trading.js';
import { valuesOf } from '../../../src/flags/typed.js';
import { Remarks } from '../../../src/market/read/remarks.js';
import { inputFile } from '../../../src/node/files.js';
import { readPrices } from '../../../src/node/read-prices.js';
import { readProblem } from '../../../src/node/read-problem.js';
import { inEachBrowser, pricesCsv } from '../../support/page-tests.js';

const base64 = (content) => Buffer.from(content).toString('base64');

/** The readers get their files unpacked, so the packed forms are added here. */
function packedForms() {
  const text = 'Date,A,B\n2024-01-02,10,20\n2024-01-03,11,21\n2024-01-04,12,22\n';
  const [gzip, halves] = [gzipSync(text), [text.slice(0, 26), text.slice(26)]];
  const forms = {
    'a.csv.gz': gzip,
    'joined.csv.gz': Buffer.concat(halves.map((half) => gzipSync(half))),
    'cut.csv.gz': gzip.subarray(0, -12),
    'wrong-sum.csv.gz': gzip.with(-6, gzip.at(-6) ^ 1),
  };
  try {
    const xz = (input) => execFileSync('xz', { input });
    Object.assign(forms, {
      'a.csv.xz': xz(text),
      'joined.csv.xz': Buffer.concat(halves.map(xz)),
      'cut.csv.xz': xz(text).subarray(0, -9),
    });
  } catch {
    console.warn('xz is not on the PATH, so its files are left out.');
  }
  return Object.entries(forms).map(([name, bytes]) => ({
    kind: 'prices',
    files: [[name, base64(bytes)]],
    options: {},
  }));
}

/** A form as flags and files by kind. A reader that was given prices gets them as a file. */
function requestOf({ kind, files, options = {} }) {
  const { prices, column, sheet, cash, keep, borrowed } = options;
  const flags =
    kind === 'problem'
      ? given(options, quboFlags)
      : kind === 'prices'
        ? { ...given(options, sourceFlags), model: options.keepPartial ? 'dynamic' : undefined }
        : { valueColumn: column, valueSheet: sheet, cash, keep, ...borrowed, [kind]: files[0][0] };
  const typed = Object.entries(flags).flatMap(([name, value]) =>
    value === undefined || value === false ? [] : [[name, value === true || String(value)]],
  );
  const quoted = prices && { ...prices, assets: prices.assets.map((name) => `"${name}"`) };
  const beside =
    kind === 'prices' || kind === 'problem'
      ? {}
      : {
          prices: [
            ['beside.csv', base64(prices?.dates.length > 1 ? pricesCsv(quoted) : 'Date,A\n2024-01-02,1\n2024-01-03,2')],
          ],
        };
  return { kind, typed: Object.fromEntries(typed), files: { ...beside, [kind]: files } };
}

/** What the command line makes of a request, from files on disk. */
async function onDisk({ typed, files }, folder) {
  mkdirSync(folder);
  for (const [name, content] of Object.values(files).flat()) writeFileSync(join(folder, name), content, 'base64');
  const remarks = new Remarks();
  const workspace = { remarks, open: (path) => inputFile(join(folder, path)), readPrices };
  const plain = (_, value) => (ArrayBuffer.isView(value) ? [...value] : value);
  const shown = (content) => JSON.parse(JSON.stringify(content, plain).replaceAll(`${folder}/`, ''));
  try {
    const values = valuesOf({ ...tradingFlags, ...quboFlags }, typed, remarks.onWarning);
    cautions(values, 'plan').forEach(remarks.onWarning);
    const paths = (files.problem ?? files.prices).map(([name]) => join(folder, name));
    const problem = files.problem && (await readProblem(paths[0], given(values, quboFlags)));
    const prices = problem ? undefined : await pricesOf(workspace, paths, values, { keepPartial: 'model' in typed });
    const options = prices && (await tradingOptions(workspace, values, prices));
    const { cautions: warnings, notes } = remarks.shownIn({ summary: [], notes: [] });
    return shown({ problem: problem?.spec ?? problem, prices, options, warnings, notes });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return shown({ refusal: error.message });
  }
}

/** Runs in the page: gives each request to the worker, as its buttons do. It also asks where the files would go. */
async function inWorker(requests) {
  window.reader ??= new Worker('view-worker.js', { type: 'module' });
  const ask = (task, input) =>
    new Promise(
      (resolve) => (
        (window.reader.onmessage = ({ data }) => resolve(data)),
        window.reader.postMessage({ task, input })
      ),
    );
  const outcomes = [];
  for (const { kind, typed, files: encoded } of requests) {
    const fileOf = ([name, content]) => ({
      id: (window.ids = (window.ids ?? 0) + 1),
      name,
      content: new File([Uint8Array.from(atob(content), (byte) => byte.charCodeAt(0))], name),
    });
    const files = Object.fromEntries(Object.entries(encoded).map(([each, some]) => [each, some.map(fileOf)]));
    const { output, failure } = await ask('asRead', { typed, files, unapplied: [] });
    const placed = async (picker) =>
      (await ask('sortFiles', { given: files[kind], picker })).output.map((place) => place.kind ?? place.refusal);
    outcomes.push({
      read: output ? await output.text() : JSON.stringify({ refusal: failure.message }),
      onPicker: output && (await placed(kind)),
      onPage: output && kind === 'prices' && (await placed()),
    });
  }
  return outcomes;
}

/** Engines may round a logarithm differently in its last digit. */
const rounded = (value) =>
  JSON.parse(JSON.stringify(value, (_, each) => (typeof each === 'number' ? Number(each.toPrecision(11)) : each)));

let folder, forms;

beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), 'tensorfolio-'));
  const command = ['node_modules/vitest/vitest.mjs', 'run', '--config', 'test/web/forms/vitest.config.ts'];
  await promisify(execFile)(process.execPath, command, { env: { ...process.env, FORMS_FOLDER: folder } });
  const kept = readdirSync(folder).map((name) => JSON.parse(readFileSync(join(folder, name), 'utf8')));
  // A page cannot hold two files of one name, nor none.
  const requests = [...kept, ...packedForms()]
    .filter(({ files }) => files.length > 0 && new Set(files.map(([name]) => name)).size === files.length)
    .map(requestOf);
  forms = [];
  for (const [k, request] of requests.entries())
    forms.push({ request, expected: await onDisk(request, join(folder, `form-${k}`)) });
}, 600_000);

afterAll(() => rmSync(folder, { recursive: true, force: true }));

const BATCH = 100;

inEachBrowser((open) => {
  test('gives the same table, the same warnings or the same refusal as the command line, and keeps a file on its picker', async () => {
    const accepted = (kind) =>
      forms.filter(({ request, expected }) => request.kind === kind && !expected.refusal).length;
    expect(['prices', 'holdings', 'problem'].map((kind) => accepted(kind) > 30)).toEqual([true, true, true]);
    expect(
      ['weights', 'expectedReturns', 'forecasts', 'fee', 'groups', 'covariance'].filter((kind) => accepted(kind) === 0),
    ).toEqual([]);
    const { page } = await open();
    for (let first = 0; first < forms.length; first += BATCH) {
      const batch = forms.slice(first, first + BATCH);
      const outcomes = await page.evaluate(
        inWorker,
        batch.map(({ request }) => request),
      );
      batch.forEach(({ request: { kind, files, typed }, expected }, k) => {
        const { read, onPicker, onPage } = outcomes[k];
        const name = `${kind} ${JSON.stringify(typed)}: ${JSON.stringify(String(Buffer.from(files[kind][0][1], 'base64')).slice(0, 200))}`;
        expect.soft(rounded(JSON.parse(read)), name).toEqual(rounded(expected));
        if (expected.refusal) return;
        expect.soft([...new Set(onPicker)], `on its picker, ${name}`).toEqual([kind]);
        if (kind === 'prices') expect.soft([...new Set(onPage)], `on the page, ${name}`).toEqual([kind]);
      });
    }
    console.log(
      `${forms.length} forms, of which ${forms.filter(({ expected }) => expected.refusal).length} are refused.`,
    );
  });
});
