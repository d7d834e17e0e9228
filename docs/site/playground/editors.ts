import { undo } from "@codemirror/commands";
import { javascript } from "@codemirror/lang-javascript";
import { syntaxHighlighting } from "@codemirror/language";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension } from "@codemirror/state";
import { splitAtCode } from "./code-spans.js";
import { autocompletion } from "@codemirror/autocomplete";
import { EditorView } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { basicSetup } from "codemirror";
import { completeSettings } from "./completion.js";
import type { Squiggle } from "./protocol.js";

/** What each editor starts from. */
const extensionsOf = new WeakMap<EditorView, Extension>();

/** `isEdit` is false if only the cursor has moved. */
type OnChange = (isEdit: boolean) => void;

function editorIn(parent: Element, label: string, language: Extension, onChange: OnChange): EditorView {
  const extensions = [
    basicSetup,
    language,
    // Classes leave the colours to the style sheet, which knows the site's dark mode.
    syntaxHighlighting(classHighlighter),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ "aria-label": label }),
    EditorView.updateListener.of(({ docChanged, selectionSet }) => {
      if (docChanged || selectionSet) onChange(docChanged);
    }),
  ];
  const editor = new EditorView({ parent, extensions });
  extensionsOf.set(editor, extensions);
  return editor;
}

export function codeEditorIn(parent: Element, onChange: OnChange): EditorView {
  return editorIn(parent, "Code", javascript({ typescript: true }), onChange);
}

export function settingsEditorIn(parent: Element, onChange: OnChange, code: EditorView): EditorView {
  const language = [
    javascript({ typescript: true }),
    autocompletion({ override: [(context) => completeSettings(context, code.state.doc.toString())] }),
  ];
  return editorIn(parent, "Settings", language, onChange);
}

/** Starts anew, since the history of the old text does not fit the new one. */
export function setText(editor: EditorView, doc: string): void {
  editor.setState(EditorState.create({ doc, extensions: extensionsOf.get(editor) }));
}

export function undoIn(editor: EditorView): void {
  undo(editor);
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

export function select(editor: EditorView, linted: string, { from, to }: { from: number; to: number }): void {
  if (editor.state.doc.toString() === linted)
    editor.dispatch({ selection: { anchor: to, head: from }, scrollIntoView: true });
  editor.focus();
}

export function showSquiggles(editor: EditorView, linted: string, squiggles: readonly Squiggle[]): void {
  const diagnostics = squiggles.map(({ from, to, isWarning, source, message, edits }): Diagnostic => ({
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
    severity: isWarning ? "warning" : "error",
    actions: edits.map((edit) => ({
      name: splitAtCode(edit.name).join(""),
      apply: () => {
        applyEdit(editor, linted, edit);
      },
    })),
  }));
  editor.dispatch(setDiagnostics(editor.state, diagnostics));
}
