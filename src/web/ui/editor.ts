// The code editor. It is a part of its own, loaded when the Ansatz view first shows code.
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { javascriptLanguage } from '@codemirror/lang-javascript';
import { bracketMatching, indentOnInput, syntaxHighlighting } from '@codemirror/language';
import { Compartment } from '@codemirror/state';
import { Decoration, EditorView, keymap, lineNumbers } from '@codemirror/view';
import { classHighlighter } from '@lezer/highlight';

export interface Editor {
  /** Marks the line, from 1, that is at fault, or clears the mark. */
  markLine(line: number | undefined): void;
  /** Replaces the text if it differs, as one step that can be undone. */
  setText(code: string): void;
  close(): void;
}

/** OpenQASM's comments, strings, numbers and brackets are JavaScript's, so one grammar colours both. */
export function openEditor(parent: HTMLElement, code: string, onChange: (code: string) => void): Editor {
  const fault = new Compartment();
  const view = new EditorView({
    parent,
    doc: code,
    extensions: [
      lineNumbers(),
      history(),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      javascriptLanguage,
      syntaxHighlighting(classHighlighter),
      bracketMatching(),
      indentOnInput(),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': 'Ansatz code', tabindex: '0' }),
      EditorView.updateListener.of(({ docChanged, state }) => docChanged && onChange(state.doc.toString())),
      // A dropped file is the page's to place, and is not pasted in.
      EditorView.domEventHandlers({ drop: ({ dataTransfer }) => Boolean(dataTransfer?.files.length) }),
      fault.of([]),
    ],
  });
  const marked = (line: number): ReturnType<typeof EditorView.decorations.of> =>
    EditorView.decorations.compute(['doc'], ({ doc }) =>
      Decoration.set(Decoration.line({ class: 'faulty' }).range(doc.line(Math.max(1, Math.min(line, doc.lines))).from)),
    );
  return {
    markLine: (line) => view.dispatch({ effects: fault.reconfigure(line ? marked(line) : []) }),
    setText(insert) {
      const { doc } = view.state;
      if (!doc.eq(view.state.toText(insert))) view.dispatch({ changes: { from: 0, to: doc.length, insert } });
    },
    close: () => view.destroy(),
  };
}
