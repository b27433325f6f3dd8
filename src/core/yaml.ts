import { InputError, messageOf } from './errors.js';
import { quoted } from './wording.js';

/** One YAML document as plain data. The library is loaded only now. */
export async function parseYaml(text: string, file: string): Promise<unknown> {
  const { isScalar, parseDocument, visit } = await import('yaml');
  const fault = (cause: string, fix: string, position?: number): InputError => {
    const line = position === undefined ? undefined : text.slice(0, position).split('\n').length;
    return new InputError({ file, line, cause: `this is not valid YAML: ${cause}`, fix });
  };
  try {
    // The library's own check of the keys, and its quoting of each error, take quadratic time.
    const document = parseDocument(text, { merge: true, logLevel: 'error', uniqueKeys: false, prettyErrors: false });
    const [error] = document.errors;
    if (error?.code === 'MULTIPLE_DOCS') throw fault('a second document begins', 'Keep one in each file', error.pos[0]);
    if (error) throw fault(error.message.slice(0, 200), 'Check the indentation and the quotes', error.pos[0]);
    visit(document, {
      Map(_, { items }) {
        const seen = new Set<unknown>();
        for (const { key } of items) {
          if (!isScalar(key)) continue;
          if (seen.has(key.value))
            throw fault(`the key ${quoted(String(key.value))} is repeated`, 'Remove one', key.range?.[0]);
          seen.add(key.value);
        }
      },
    });
    const content = document.toJS();
    // An alias to itself would otherwise hang whatever walks the content.
    JSON.stringify(content);
    return content;
  } catch (error) {
    throw error instanceof InputError
      ? error
      : fault(messageOf(error).split('\n')[0], 'Check the aliases and the nesting');
  }
}
