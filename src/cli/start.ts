// `npm start`: the paper's tables, and then one on settings that tell the solvers apart. With arguments it is `compare`.
import { countProgress, EXIT, interruption, print } from './terminal.js';

const HARD = { preset: 'stiff', size: 'L' } as const;

const hasArguments = process.argv.length > 2;
process.argv.splice(2, 0, 'compare');
await import('./main.js');

if (!hasArguments && !process.exitCode) {
  const { syntheticMarket } = await import('../market/synthetic.js');
  const { standingsDocument } = await import('../report/documents/standings.js');
  const { toText } = await import('../report/forms/text.js');
  const { compare } = await import('../study/comparison/compare.js');
  const { preset, size } = HARD;
  const settings = { sizes: [size], model: { preset }, signal: interruption, onProgress: countProgress };
  const document = standingsDocument(await compare(syntheticMarket(), settings));
  const again = `For all of its tables: npx tensorfolio compare --preset ${preset} --sizes ${size}`;
  print(
    `\n${toText({ ...document, title: 'With high fees and high aversion to risk', notes: [...document.notes, again] })}`,
  );
  if (interruption.aborted) process.exitCode = EXIT.other;
}
