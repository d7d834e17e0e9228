import type { EditorView } from "@codemirror/view";
import { withBase } from "vitepress";
import { defineComponent, h, onMounted, onUnmounted, ref, shallowRef, type VNode } from "vue";
import { Client } from "./client.js";
import {
  applyEdit,
  codeEditorIn,
  select,
  settingsEditorIn,
  setText,
  showSquiggles,
  undoIn,
} from "./editors.js";
import { splitAtCode } from "./code-spans.js";
import { readDraft, saveDraft } from "./draft.js";
import { decode, encode, isLink, LinkError, MAX_LINK } from "./link.js";
import { type Answer, PRESETS, type Question, type Squiggle, type State, type Step } from "./protocol.js";

const EXAMPLE: State = {
  code: `class Queue<Job> {
  jobs: Job[] = [];
}
const emails = new Queue<{ to: string; sendAt: Date }>();

const save = <T>(value: T) => JSON.stringify(value);
save({ tags: new Set(["gift"]) });

const sizes = [10, 9, 2].sort();
`,
  settings: `{
  policies: {
    jobs: { container: "Queue", plain: "json" },
  },
}
`,
  preset: "recommended",
};

/** Browsers limit how often a page may rewrite its address. */
const LINK_DELAY = 300;

/** Text between backticks is shown as code. All of it stays text. */
const withCode = (text: string): (string | VNode)[] =>
  splitAtCode(text).map((part, index) => (index % 2 ? h("code", part) : part));

export default defineComponent(() => {
  const [codePane, settingsPane] = [ref<Element>(), ref<Element>()];
  const preset = ref(EXAMPLE.preset);
  const notice = ref<string>();
  /** It stands until the linter answers again. */
  const failure = ref<string>();
  const latest = shallowRef<{ answer: Answer; question: Question }>();
  let parts: { code: EditorView; settings: EditorView; client: Client } | undefined;
  let linkTimer: number | undefined;

  function saveInLink(state: State): void {
    const fragment = encode(state);
    notice.value =
      fragment.length > MAX_LINK ? "This is too long for a link, which keeps what it last held." : undefined;
    if (fragment.length <= MAX_LINK) history.replaceState(history.state, "", `#${fragment}`);
    saveDraft({ link: location.hash, state });
  }

  /** Only what the visitor changes is saved, so that a look at an example costs no work. */
  function ask(isEdit: boolean): void {
    if (!parts) return;
    const { doc, selection } = parts.code.state;
    const state = {
      code: doc.toString(),
      settings: parts.settings.state.doc.toString(),
      preset: preset.value,
    };
    parts.client.ask({ ...state, line: doc.lineAt(selection.main.head).number });
    if (!isEdit) return;
    saveDraft({ link: location.hash, state });
    clearTimeout(linkTimer);
    linkTimer = window.setTimeout(saveInLink, LINK_DELAY, state);
  }

  function openLink(event?: Event): void {
    const fragment = location.hash.slice(1);
    if (!parts || (event && fragment !== "" && !isLink(fragment))) return;
    clearTimeout(linkTimer);
    const draft = readDraft();
    let linked: State | undefined;
    notice.value = undefined;
    try {
      // The address follows the work only after a delay, so after a reload the draft may be the newer one.
      linked = isLink(fragment) && draft?.link !== location.hash ? decode(fragment) : undefined;
    } catch (error) {
      if (!(error instanceof LinkError)) throw error;
      notice.value = error.message;
    }
    const state = linked ?? draft?.state ?? EXAMPLE;
    preset.value = state.preset;
    setText(parts.settings, state.settings);
    setText(parts.code, state.code);
    ask(false);
    if (state === draft?.state && notice.value === undefined) saveInLink(state);
  }

  onMounted(() => {
    if (!codePane.value || !settingsPane.value) return;
    const code = codeEditorIn(codePane.value, ask);
    const client = new Client(withBase("/playground-worker.js"), {
      onAnswer(answer, question) {
        failure.value = undefined;
        latest.value = { answer, question };
        showSquiggles(code, question.code, answer.squiggles);
      },
      onFailure(message) {
        [failure.value, latest.value] = [message, undefined];
        showSquiggles(code, "", []);
      },
    });
    parts = { code, settings: settingsEditorIn(settingsPane.value, ask, code), client };
    openLink();
    addEventListener("hashchange", openLink);
  });

  onUnmounted(() => {
    removeEventListener("hashchange", openLink);
    clearTimeout(linkTimer);
    parts?.client.close();
    parts?.code.destroy();
    parts?.settings.destroy();
  });

  function stepOf({ text, source, place }: Step, linted: string): VNode {
    const label = place
      ? h(
          "button",
          { onClick: () => parts && select(parts.code, linted, place) },
          `Line ${String(place.line)}`,
        )
      : h("small", "The standard library");
    return h("li", [h("p", [label, " ", ...withCode(text)]), h("code", source)]);
  }

  function reportOf({ from, source, message, edits, trace }: Squiggle, linted: string): VNode {
    const apply = (edit: Squiggle["edits"][number]) => () => parts && applyEdit(parts.code, linted, edit);
    return h("li", [
      h("small", `Line ${String(linted.slice(0, from).split("\n").length)} · ${source}`),
      h("p", withCode(message)),
      ...edits.map((edit) => h("button", { onClick: apply(edit) }, withCode(edit.name))),
      trace.length > 1 &&
        h("details", { class: "trace" }, [
          h("summary", `Trace (${String(trace.length)} steps)`),
          h(
            "ol",
            trace.map((step) => stepOf(step, linted)),
          ),
        ]),
    ]);
  }

  function choosePreset({ target }: Event): void {
    preset.value = (target as HTMLSelectElement).value as State["preset"];
    ask(true);
  }

  /** A phone has no key for it. */
  const undoButton = (editor: "code" | "settings"): VNode =>
    h(
      "button",
      { "aria-label": `Undo in the ${editor}`, onClick: () => parts && undoIn(parts[editor]) },
      "Undo",
    );

  return (): VNode => {
    const { answer, question } = latest.value ?? {};
    const reports = answer && question && answer.squiggles.map((each) => reportOf(each, question.code));
    return h("div", { class: "playground" }, [
      h("p", { class: "problem notice", role: "alert" }, notice.value),
      h("section", [
        h("h2", ["Code", undoButton("code")]),
        h("div", { ref: codePane, class: "code" }),
        h("h2", "Reports"),
        h(
          "ul",
          { class: "reports", "aria-live": "polite" },
          failure.value
            ? h("p", { class: "problem", role: "alert" }, failure.value)
            : reports?.length
              ? reports
              : h("p", reports ? "No reports." : "Loading the linter…"),
        ),
      ]),
      h("section", [
        h("h2", [
          "Settings",
          undoButton("settings"),
          h(
            "select",
            { "aria-label": "Preset", value: preset.value, onChange: choosePreset },
            PRESETS.map((name) => h("option", name)),
          ),
        ]),
        h("div", { ref: settingsPane, class: "settings" }),
        h("p", { class: "problem settings-error", role: "alert" }, answer?.settingsError),
        h("h2", `Line ${String(question?.line ?? 1)}, explained`),
        h(
          "ul",
          { class: "explanation" },
          answer?.explanation.map((sentences) =>
            h(
              "li",
              sentences.map((each) => h("p", withCode(each))),
            ),
          ),
        ),
      ]),
    ]);
  };
});
