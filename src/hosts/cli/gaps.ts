// Puts into words what a run did not judge, so that a pass is not taken for more than it is.

import path from "node:path";
import { escape } from "minimatch";
import { distinct, groupBy, remember } from "../../collections.js";
import type { Interruption } from "../../compiler/attempt.js";
import { locationText, relativePath } from "../../compiler/locations.js";
import { frameworkOf } from "../../projects/components/frameworks.js";
import { JAVASCRIPT_FILE } from "../../projects/find.js";
import { type Remedy, remedyForModule } from "../../projects/remedies.js";
import { code, listOf } from "../../wording.js";
import type { Coverage, SkipCause } from "./coverage.js";
import { counted } from "./terminal.js";

export interface Gap {
  cause:
    | SkipCause
    | Interruption
    | "untyped-import"
    | "unread-markup"
    | "empty-path"
    | "ignored-path"
    | "empty-pattern"
    | "unused-config";
  /** An error gives exit 2, a warning does so under `--require-coverage`, and a note never. */
  level: "error" | "warning" | "note";
  message: string;
  /** All the files, modules or places, of which the message names the first few. */
  items: readonly string[];
}

const MAX_NAMED = 3;

function someOf(items: readonly string[]): string {
  const more = items.length - MAX_NAMED;
  return listOf([...items.slice(0, MAX_NAMED), ...(more > 0 ? [`${String(more)} more`] : [])]);
}

/** "Run `npx nuxt prepare` here and in docs", for remedies that differ only in their folders. */
export function adviceOf(remedies: readonly Remedy[], cwd: string): string | undefined {
  const [first] = remedies;
  if (!first) return undefined;
  const folders = distinct(remedies.map(({ folder }) => relativePath(cwd, folder))).sort();
  const places = folders.map((each) => (each === "" ? "here" : `in ${each}`));
  const where = folders.join() === "" ? "" : ` ${someOf(places)}`;
  return `Run ${first.commands.map(code).join(" and then ")}${where}${first.reason ? `, since ${first.reason}` : ""}`;
}

function brokenProjectGaps(coverage: Coverage, cwd: string, root: string): Gap[] {
  const groups = groupBy(
    [...coverage.brokenProjects],
    ([config, { remedy }]) => remedy?.commands.join() ?? config,
  );
  return [...groups.values()].map((group): Gap => {
    const configs = group.map(([config]) => config);
    const [[config, { message }]] = group as [(typeof group)[number]];
    const files = coverage
      .filesWhere("broken-project")
      .filter((each) => configs.includes(coverage.files.get(each)?.project ?? ""));
    const folders = distinct(
      configs.map((each) => relativePath(root, path.dirname(each)).replace(/(^|\/)\.[^/]*$/, "")),
    );
    const advice =
      adviceOf(
        group.flatMap(([, { remedy }]) => remedy ?? []),
        cwd,
      ) ?? "Correct it";
    const ignores = folders.some((each) => each === "" || each.startsWith(".."))
      ? ""
      : `, or add ${code(`ignores: ${JSON.stringify(folders.map((each) => escape(each)))}`)} to the config`;
    const loss =
      files.length > 0 ? ` So ${counted(files.length, "file was", "files were")} not checked.` : "";
    return {
      cause: "broken-project",
      level: "error",
      message: `${relativePath(cwd, config)}: ${message.replaceAll(`${cwd.replaceAll(path.sep, "/")}/`, "")}${loss} ${advice}${ignores}.`,
      items: configs.map((each) => relativePath(cwd, each)),
    };
  });
}

function importGaps({ untypedImports }: Coverage, cwd: string): Gap[] {
  const remedies = new Map<string, Remedy | undefined>();
  const imports = untypedImports.map(({ file, module }) => ({
    module,
    remedy: remember(remedies, `${path.dirname(file)} ${module}`, () =>
      remedyForModule(module, path.dirname(file)),
    ),
  }));
  return [...groupBy(imports, ({ remedy }) => remedy?.commands.join() ?? "").values()].map((group) => {
    const items = distinct(group.map(({ module }) => module));
    const advice = adviceOf(
      group.flatMap(({ remedy }) => remedy ?? []),
      cwd,
    );
    return {
      cause: "untyped-import",
      level: "warning",
      message: `${counted(group.length, "import")} did not resolve to types, so what comes from ${someOf(items)} was not judged.${advice ? ` ${advice}.` : ""}`,
      items,
    };
  });
}

function markupGaps({ unreadMarkup }: Coverage, cwd: string): Gap[] {
  const groups = groupBy(unreadMarkup, ({ file, cause }) => cause ?? path.extname(file));
  return [...groups.values()].map((group): Gap => {
    const items = group.map(({ file }) => relativePath(cwd, file));
    const [{ file, cause }] = group as [(typeof group)[number]];
    const { tool } = frameworkOf(file) ?? {};
    const advice =
      tool === undefined
        ? ""
        : ` Install ${code(tool)} to check ${items.length > 1 ? "their" : "its"} markup too.`;
    return {
      cause: "unread-markup",
      level: cause === undefined ? "note" : "warning",
      message:
        cause === undefined
          ? `In ${counted(items.length, `${path.extname(file)} file`)}, only the ${tool ? "scripts were" : "front matter was"} checked.${advice}`
          : `In ${someOf(items)}, only the scripts were checked, since ${code(tool ?? "")} failed: ${cause}`,
      items,
    };
  });
}

const INTERRUPTIONS: Record<Interruption, string> = {
  limit: "Not judged in full, since a limit was reached",
  compiler: "Not judged, since the compiler threw an error",
  plugin: "Not judged, since this plugin threw an error, which DEBUG=container-types prints",
};

function fileGaps(coverage: Coverage, cwd: string): Gap[] {
  const named = (cause: SkipCause): string[] =>
    coverage.filesWhere(cause).map((each) => relativePath(cwd, each));
  const details = (cause: SkipCause): string[] =>
    coverage.filesWhere(cause).map((each) => coverage.files.get(each)?.detail ?? "");
  const listed = (cause: Gap["cause"], level: Gap["level"], lead: string, items: readonly string[]): Gap[] =>
    items.length > 0 ? [{ cause, level, message: `${lead}: ${someOf(items)}.`, items }] : [];
  const strays = groupBy(named("no-project"), (each) => JAVASCRIPT_FILE.test(each));
  return [
    ...details("syntax").map((message): Gap => ({
      cause: "syntax",
      level: "error",
      message,
      items: [message],
    })),
    ...listed(
      "missing",
      "warning",
      "A tsconfig lists these in `files`, but they do not exist",
      named("missing"),
    ),
    ...listed("unreadable", "error", "Not checked, since they cannot be read", named("unreadable")),
    ...listed("no-project", "warning", "Not checked, since no tsconfig has them", strays.get(false) ?? []),
    ...listed(
      "no-project",
      "warning",
      "JavaScript that no jsconfig has, nor a tsconfig with `allowJs`, was not checked",
      strays.get(true) ?? [],
    ),
    ...listed("no-rule", "warning", "Not checked, since no rule is on for them", named("no-rule")),
    ...listed(
      "declaration-syntax",
      "warning",
      "Declaration files that do not parse may lack some types",
      named("declaration-syntax"),
    ),
    ...[...groupBy(coverage.interruptions, ({ why }) => why)].flatMap(([why, own]) =>
      listed(
        why,
        "warning",
        INTERRUPTIONS[why],
        distinct(own.map(({ location }) => locationText(location, cwd))),
      ),
    ),
  ];
}

/** `root` is the folder that an `ignores` line would start from. */
export function gapsIn(coverage: Coverage, cwd: string, root: string): Gap[] {
  const about = (
    cause: Gap["cause"],
    item: string,
    message: string,
    level: Gap["level"] = "warning",
  ): Gap => ({ cause, level, message, items: [item] });
  return [
    ...brokenProjectGaps(coverage, cwd, root),
    ...coverage.unusedConfigs.map(({ file, cause }) =>
      about("unused-config", relativePath(cwd, file), `${relativePath(cwd, file)} ${cause}`),
    ),
    ...coverage.emptyPatterns.map(({ text, config }) =>
      about(
        "empty-pattern",
        text,
        `In ${relativePath(cwd, config)}, ${JSON.stringify(text)} of \`files\` matches no source file.`,
      ),
    ),
    ...coverage.emptyPaths.map(({ text, isIgnored }) =>
      isIgnored
        ? about("ignored-path", text, `The config leaves out ${JSON.stringify(text)}.`, "note")
        : about("empty-path", text, `${JSON.stringify(text)} matches no source file.`),
    ),
    ...importGaps(coverage, cwd),
    ...fileGaps(coverage, cwd),
    ...markupGaps(coverage, cwd),
  ];
}

/** The messages of the gaps that are errors, or of those that are not. */
export function messagesOf(gaps: readonly Gap[], areErrors: boolean): string[] {
  return gaps.filter(({ level }) => (level === "error") === areErrors).map(({ message }) => message);
}
