// Wraps each reader, so that the files and the options that a test gives it are written to FORMS_FOLDER.
import { vi } from 'vitest';

const keeping = await vi.hoisted(async () => {
  const [{ createHash }, { writeFileSync }, { basename, join }] = await Promise.all([
    import('node:crypto'),
    import('node:fs'),
    import('node:path'),
  ]);
  /** The tests of the limits on size have files that no page could be sent in time. */
  const MOST_BYTES = 2 ** 20;

  function write(kind, files, options) {
    if (files.some(([, bytes]) => bytes.length > MOST_BYTES)) return;
    const encoded = files.map(([path, bytes]) => [basename(path), Buffer.from(bytes).toString('base64')]);
    const text = JSON.stringify({ kind, files: encoded, options }, (_, value) =>
      value instanceof Float64Array ? [...value] : value,
    );
    writeFileSync(join(process.env.FORMS_FOLDER, createHash('sha256').update(text).digest('hex')), text);
  }

  return {
    write,
    reader: (module, name, kindOf) => ({
      ...module,
      async [name](inputs, options = {}) {
        const read = Promise.all([inputs].flat().map(async ({ path, bytes }) => [path, await bytes()]));
        await read.then(
          (files) => write(kindOf(options), files, options),
          () => undefined,
        );
        return module[name](inputs, options);
      },
    }),
  };
});

vi.mock('../../../src/market/read/histories.js', async (own) =>
  keeping.reader(await own(), 'readHistories', () => 'prices'),
);
vi.mock('../../../src/market/read/fees.js', async (own) => keeping.reader(await own(), 'readFees', () => 'fee'));
vi.mock('../../../src/market/read/groups.js', async (own) => keeping.reader(await own(), 'readGroups', () => 'groups'));
vi.mock('../../../src/market/read/forecasts.js', async (own) =>
  keeping.reader(await own(), 'readForecastTable', () => 'forecasts'),
);
vi.mock('../../../src/market/read/asset-matrix.js', async (own) =>
  keeping.reader(await own(), 'readAssetMatrix', () => 'covariance'),
);
vi.mock('../../../src/market/read/value-listing.js', async (own) =>
  keeping.reader(
    await own(),
    'readListing',
    ({ meaning }) => ({ weights: 'weights', figures: 'expectedReturns' })[meaning] ?? 'holdings',
  ),
);
vi.mock('../../../src/formats/qubo-text.js', async (own) => {
  const module = await own();
  const parseQubo = (text, file, options) => (
    keeping.write('problem', [[file, Buffer.from(text)]], options),
    module.parseQubo(text, file, options)
  );
  return { ...module, parseQubo };
});
