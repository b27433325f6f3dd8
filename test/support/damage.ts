import fc from 'fast-check';

const TOKENS = [
  ...',;:.-"\'[]{}()#&*=\n\r\t\0 ',
  '',
  '0',
  '-1',
  '0.5',
  '99999',
  '1e999',
  'NaN',
  'null',
  '__proto__',
  'é',
];

/** Samples with a few cuts and insertions, a soup of their words, or random bytes. */
export function damaged(samples: (string | Uint8Array)[]) {
  const originals = samples.map((sample) => Buffer.from(sample));
  const words = originals.flatMap((bytes) => bytes.toString('latin1').match(/[\w.-]+/g) ?? []);
  const token = fc.oneof(fc.constantFrom(...TOKENS), fc.constantFrom(...words));
  const insertion = fc.oneof(
    { arbitrary: token.map((text) => Buffer.from(text)), weight: 8 },
    token.map((text) => Buffer.from(text.repeat(300))),
    fc.uint8Array({ maxLength: 3 }),
  );
  const edits = fc.array(fc.tuple(fc.noBias(fc.nat()), fc.nat(8), insertion), { minLength: 1, maxLength: 3 });
  const edited = fc.tuple(fc.noBias(fc.constantFrom(...originals)), edits).map(([original, changes]) =>
    changes.reduce((bytes, [where, cut, inserted]) => {
      const at = where % (bytes.length + 1);
      return Buffer.concat([bytes.subarray(0, at), inserted, bytes.subarray(at + cut)]);
    }, original),
  );
  const reworded = fc
    .tuple(fc.noBias(fc.constantFrom(...originals)), fc.noBias(fc.nat()), token)
    .map(([bytes, which, text]) => {
      const parts = bytes.toString('latin1').split(/([\w.-]+)/);
      return Buffer.from(parts.with(Math.min(parts.length - 1, (which % parts.length) | 1), text).join(''), 'latin1');
    });
  const soup = fc.array(token, { maxLength: 40, size: 'max' }).map((tokens) => Buffer.from(tokens.join('')));
  const noise = fc.uint8Array({ maxLength: 200 }).map((bytes) => Buffer.from(bytes));
  return fc.oneof({ arbitrary: edited, weight: 4 }, { arbitrary: reworded, weight: 4 }, soup, noise);
}
