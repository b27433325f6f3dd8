import { InputError, messageOf } from './errors.js';
import { quoted } from './wording.js';

/** The offset of the first syntax error. V8 does not always give it, so this bisects for the longest valid prefix. */
function faultPosition(text: string): number {
  const isSoundUpTo = (end: number): boolean => {
    try {
      JSON.parse(text.slice(0, end));
      return true;
    } catch (error) {
      const message = messageOf(error);
      return message.startsWith('Unexpected end') || Number(/in JSON at position (\d+)/.exec(message)?.[1]) >= end;
    }
  };
  if (isSoundUpTo(text.length)) return text.length;
  let [sound, faulty] = [0, text.length];
  while (faulty - sound > 1) {
    const middle = (sound + faulty) >> 1;
    if (isSoundUpTo(middle)) sound = middle;
    else faulty = middle;
  }
  return sound;
}

/** Refuses valid JSON in which an object has one key twice, since JSON.parse would keep the last in silence. */
function checkKeys(text: string, file?: string): void {
  const objects: Map<string, number>[] = [];
  const lineAt = (position: number): number => text.slice(0, position).split('\n').length;
  for (const { 0: token, 1: name, 2: colon, index } of text.matchAll(/("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?|[{}]/g)) {
    if (token === '{') objects.push(new Map());
    else if (token === '}') objects.pop();
    if (!colon) continue;
    const [key, keys] = [JSON.parse(name), objects.at(-1)!];
    if (keys.has(key))
      throw new InputError({
        file,
        line: lineAt(index),
        cause: `the key ${quoted(key)} appears twice, first on line ${lineAt(keys.get(key)!)}`,
        fix: 'Remove one',
      });
    keys.set(key, index);
  }
}

/** Parses JSON. NaN and Infinity, which Python writes, come through as numbers so that a schema can name their path. */
export function parseJson(text: string, file?: string): unknown {
  const content = parseSyntax(text, file);
  checkKeys(text, file);
  return content;
}

function parseSyntax(text: string, file?: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const marked = text.replace(/(?<=[[,:]\s{0,200})(NaN|-?Infinity)(?=\s{0,200}[\],}])/g, '{"$$number":"$1"}');
    try {
      return JSON.parse(marked, (_, value) => (value?.$number ? Number(value.$number) : value));
    } catch {
      if (text.trim() === '')
        throw new InputError({ file, cause: 'the file is empty', fix: 'Write or fetch it again' });
      // The message does not quote the text, which may hold an API key.
      const position = faultPosition(marked);
      const lines = marked.slice(0, position).split('\n');
      throw new InputError({
        file,
        line: lines.length,
        cause: `this is not valid JSON${position === marked.length ? ', as it is cut short' : ` at column ${lines.at(-1)!.length + 1}`}`,
        fix: 'Look for a missing bracket or quote, a comma too many or too few, or a comment',
      });
    }
  }
}
