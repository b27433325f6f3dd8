// Writes the module that src/browser/embedded-kernels.d.ts declares, from the compiled kernels.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';

export function embedKernels() {
  const files = readdirSync('dist/kernels').filter((name) => name.endsWith('.wasm'));
  const entries = files.map((name) => [basename(name, '.wasm'), readFileSync(`dist/kernels/${name}`, 'base64')]);
  const text = `export const EMBEDDED_KERNELS = ${JSON.stringify(Object.fromEntries(entries), null, 2)};\n`;
  mkdirSync('dist/browser', { recursive: true });
  writeFileSync('dist/browser/embedded-kernels.js', text);
}
