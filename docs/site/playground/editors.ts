import { javascript, javascriptLanguage } from "@codemirror/lang-javascript";
import { syntaxHighlighting } from "@codemirror/language";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { type Extension, Transaction } from "@codemirror/state";
import { splitAtCode } from "./code-spans.js";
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

export function settingsEditorIn(parent: Element, onChange: () => void, code: EditorView): EditorView {
  const language = [
    javascriptLanguage.configure({ top: "SingleExpression" }),
    autocompletion({ override: [(context) => completeSettings(context, code.state.doc.toString())] }),
  ];
  return editorIn(parent, "Settings", language, onChange);
}

export function setText(editor: EditorView, insert: string): void {
  editor.dispatch({
    changes: { from: 0, to: editor.state.doc.length, insert },
    annotations: Transaction.addToHistory.of(false),
  });
}

/** An edit's offsets hold only for the text that was linted. */
export function applyEdit(
  editor: EditorView,
  linted: string,
  { from, to, insert }: Squiggle["edits"][number],
): void {
  if (editor.state.doc.toString() === linted)
    editor.dispatch({ changes: { from, to, insert }, selection: { anchor: from } });
  editor.focus();
}

export function showSquiggles(editor: EditorView, linted: string, squiggles: readonly Squiggle[]): void {
  const diagnostics = squiggles.map(({ from, to, source, message, edits }): Diagnostic => ({
    from: Math.min(from, linted.length),
    to: Math.min(to, linted.length),
    source,
    message,
    renderMessage() {
      const whole = document.createElement("span");
      whole.append(
        ...splitAtCode(message).map((part, index) =>
          index % 2 ? Object.assign(document.createElement("code"), { textContent: part }) : part,
        ),
      );
      return whole;
    },
    severity: source === "TypeScript" ? "warning" : "error",
    actions: edits.map((edit) => ({
      name: splitAtCode(edit.name).join(""),
      apply: () => {
        applyEdit(editor, linted, edit);
      },
    })),
  }));
  editor.dispatch(setDiagnostics(editor.state, diagnostics));
}
