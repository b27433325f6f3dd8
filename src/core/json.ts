import { InputError, messageOf } from './errors.js';

/** Parses JSON. NaN and Infinity, which Python writes, come through as numbers so that a schema can name their path. */
export function parseJson(text: string, file?: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const marked = text.replace(/(?<=[[,:]\s{0,200})(NaN|-?Infinity)(?=\s{0,200}[\],}])/g, '{"$$number":"$1"}');
    try {
      return JSON.parse(marked, (_, value) => (value?.$number ? Number(value.$number) : value));
    } catch {
      const position = /at position (\d+)/.exec(messageOf(error))?.[1];
      throw new InputError({
        file,
        line: position === undefined ? undefined : text.slice(0, Number(position)).split('\n').length,
        cause: text.trim() === '' ? 'the file is empty' : 'this is not valid JSON',
        fix: 'Look for a missing bracket, quote or comma, or a file that was cut short',
      });
    }
  }
}
