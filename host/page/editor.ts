// The deck's editor. Tab is not bound, so it moves on to the next control.

import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { yaml } from '@codemirror/lang-yaml';
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { lintGutter, setDiagnostics } from '@codemirror/lint';
import { EditorState } from '@codemirror/state';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import type { Remark } from '../../src/report/remarks.ts';

const COLOURS = HighlightStyle.define([
  { tag: tags.propertyName, color: 'var(--accent)' },
  { tag: tags.comment, color: '#6a7380' },
]);

export class Editor {
  private readonly view: EditorView;
  private readonly onEdit: () => void;

  constructor(parent: HTMLElement, onEdit: () => void) {
    this.view = new EditorView({ parent });
    this.onEdit = onEdit;
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** With a history of its own. */
  open(text: string): void {
    const extensions = [
      lineNumbers(),
      lintGutter(),
      history(),
      yaml(),
      syntaxHighlighting(COLOURS),
      // That key runs the deck.
      keymap.of([{ key: 'Mod-Enter', run: () => true }, ...defaultKeymap, ...historyKeymap]),
      EditorView.contentAttributes.of({ 'aria-label': 'The deck, in YAML', autocapitalize: 'off' }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && this.onEdit()),
    ];
    this.view.setState(EditorState.create({ doc: text, extensions }));
    this.view.scrollDOM.scrollTo(0, 0);
  }

  private lineAt(line: number) {
    const { doc } = this.view.state;
    const { from, to, text } = doc.line(Math.min(line, doc.lines));
    return { from: from + text.length - text.trimStart().length, to };
  }

  mark(remarks: Remark[]): void {
    const marks = remarks.flatMap(({ severity, line, text }) =>
      line ? { ...this.lineAt(line), severity, message: text } : [],
    );
    this.view.dispatch(setDiagnostics(this.view.state, marks));
  }

  goTo(line: number): void {
    this.view.dispatch({ selection: { anchor: this.lineAt(line).from }, scrollIntoView: true });
    this.view.focus();
  }
}
