import { defineCommand } from '../command.js';
import { negated, number, text } from '../../flags/flag.js';
import { checkOutput } from '../flags/output.js';
import { inform, print } from '../terminal.js';

export const command = defineCommand({
  flags: {
    port: number('<number>', 'on 127.0.0.1; default 8417, or any free one if that is in use'),
    open: negated('only print the address, and open no browser'),
    out: text('<folder>', 'write the page there as plain files, and exit'),
  },
  conflicts: [['out', 'port']],
  examples: ['play', 'play --port 9000 --no-open', 'play --out site'],
  async action(flags) {
    if (flags.out !== undefined) {
      const { writePage } = await import('../../node/page/files.js');
      await checkOutput(flags);
      await writePage(flags.out);
      return inform(`Wrote the playground to ${flags.out}. Put that folder on any static web host.`);
    }
    const { servePage } = await import('../../node/page/server.js');
    const { openBrowser } = await import('../../node/page/open-browser.js');
    const { url, close } = await servePage(flags.port);
    // Ctrl-C is how a server ends, so it is no failure.
    for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, close);
    inform('The playground runs in your browser, at this address. Press Ctrl-C to stop serving it.');
    print(`${url}\n`);
    if (flags.open) openBrowser(url, () => inform('No browser could be opened. Open the address yourself.'));
  },
});
