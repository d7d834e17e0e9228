import { javascript, javascriptLanguage } from "@codemirror/lang-javascript";
import { syntaxHighlighting } from "@codemirror/language";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import type { Extension } from "@codemirror/state";
import { autocompletion } from "@codemirror/autocomplete";
import { EditorView } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { basicSetup } from "codemirror";
import { completeSettings } from "./completion.js";
import type { Squiggle } from "./protocol.js";

function editorIn(parent: Element, label: string, language: Extension, onChange: () => void): EditorView {
  return new EditorView({
    parent,
    extensions: [
      basicSetup,
      language,
      // Classes leave the colours to the style sheet, which knows the site's dark mode.
      syntaxHighlighting(classHighlighter),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": label }),
      EditorView.updateListener.of(({ docChanged, selectionSet }) => {
        if (docChanged || selectionSet) onChange();
      }),
    ],
  });
}

export function codeEditorIn(parent: Element, onChange: () => void): EditorView {
  return editorIn(parent, "Code", javascript({ typescript: true }), onChange);
}

export function settingsEditorIn(parent: Element, onChange: () => void): EditorView {
  const language = [
    javascriptLanguage.configure({ top: "SingleExpression" }),
    autocompletion({ override: [completeSettings] }),
  ];
  return editorIn(parent, "Settings", language, onChange);
}

export function setText(editor: EditorView, insert: string): void {
  editor.dispatch({ changes: { from: 0, to: editor.state.doc.length, insert } });
}

/** A mend's offsets hold only for the text that was linted. */
export function applyMend(
  editor: EditorView,
  linted: string,
  { from, to, insert }: Squiggle["mends"][number],
): void {
  if (editor.state.doc.toString() === linted)
    editor.dispatch({ changes: { from, to, insert }, selection: { anchor: from } });
  editor.focus();
}

export function showSquiggles(editor: EditorView, linted: string, squiggles: readonly Squiggle[]): void {
  const diagnostics = squiggles.map(({ from, to, source, message, mends }): Diagnostic => ({
    from: Math.min(from, linted.length),
    to: Math.min(to, linted.length),
    source,
    message,
    severity: source === "TypeScript" ? "warning" : "error",
    actions: mends.map((mend) => ({
      name: mend.name,
      apply: () => {
        applyMend(editor, linted, mend);
      },
    })),
  }));
  editor.dispatch(setDiagnostics(editor.state, diagnostics));
}
