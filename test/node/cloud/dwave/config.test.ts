import { join } from 'node:path';
import { expect, test } from 'vitest';
import { dwaveConfig } from '../../../../src/node/cloud/dwave/config.js';
import { scratchFolder } from '../../../support/scratch.js';

test("Ocean's files merge, profiles inherit, and the environment wins", async () => {
  const home = scratchFolder({
    '.config/dwave/dwave.conf':
      '[defaults]\nendpoint = https://old.example/sapi\n# note\n[work]\ntoken = a\nregion = eu-central-1\n[play]\ntoken: b\n',
    'project/dwave.conf': '[work]\r\ntoken = c\r\n',
  });
  const config = (env, cwd = home) =>
    dwaveConfig({ env: { XDG_CONFIG_DIRS: home, ...env }, home, cwd, platform: 'linux' });
  expect(await config({ DWAVE_API_TOKEN: '' })).toMatchObject({ token: 'a', endpoint: 'https://old.example/sapi/' });
  expect(await config({ DWAVE_API_REGION: 'eu-central-1' })).toMatchObject({
    endpoint: 'https://eu-central-1.cloud.dwavesys.com/sapi/v2/',
  });
  expect(await config({ DWAVE_PROFILE: 'play' })).toMatchObject({ token: 'b', endpoint: 'https://old.example/sapi/' });
  expect(await config({}, join(home, 'project'))).toMatchObject({ token: 'c' });
  expect(await config({ DWAVE_API_TOKEN: 'd' })).toMatchObject({ token: 'd' });
  await expect(config({ DWAVE_API_ENDPOINT: 'http://127.0.0.1.example/' })).rejects.toThrow('HTTPS only');
});

test('values and the path of the file are expanded as Ocean expands them', async () => {
  const home = scratchFolder({
    'conf/leap.conf':
      '[defaults]\nhost = proxy.example\n[a]\ntoken = t\nregion = eu-central-1\nproxy = http://me:p%%40ss@%(host)s\n',
  });
  expect(
    await dwaveConfig({
      env: { DWAVE_CONFIG_FILE: '~/${SUB}/leap.conf', SUB: 'conf' },
      home,
      cwd: home,
      platform: 'linux',
    }),
  ).toMatchObject({
    proxy: 'http://me:p%40ss@proxy.example',
    endpoint: 'https://eu-central-1.cloud.dwavesys.com/sapi/v2/',
  });
});
