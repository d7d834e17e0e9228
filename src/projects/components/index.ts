// Vue, Svelte and Astro components are files of the program under their own names, with a text that is made for the compiler.

import path from "node:path";
import { firstDefined, once, remember } from "../../collections.js";
import { type Comment, isGenerated, type Mapping, setMapping } from "../../compiler/mapping.js";
import { isProjectFile } from "../../compiler/origin.js";
import { parseErrorsIn } from "../../compiler/syntax/parsing.js";
import { forEachComment, ts } from "../../compiler/typescript.js";
import type { Component, Framework, Outline, TemplateReader, TextWithTemplate } from "./framework.js";
import { frameworkOf } from "./frameworks.js";
import { attributeOf, MarkupError } from "./tags.js";

const { JS, JSX, TS, TSX } = ts.ScriptKind;
const LANGUAGES: Partial<Record<string, ts.ScriptKind>> = {
  js: JS,
  javascript: JS,
  babel: JS,
  module: JS,
  jsx: JSX,
  ts: TS,
  typescript: TS,
  tsx: TSX,
};

/** Two scripts are one file, so the language that takes the most syntax is that of both. */
const widestOf = (kinds: readonly ts.ScriptKind[]): ts.ScriptKind | undefined =>
  [TSX, TS, JSX, JS].find((kind) => kinds.includes(kind));

/** Data such as `<script type="application/ld+json">` is no script. It throws at a language that the compiler lacks. */
function parseScripts(framework: Framework, fileName: string, source: string, outline: Outline): Component {
  const scripts = outline.scripts.flatMap((block) => {
    const [lang, type] = [attributeOf(source, block, "lang"), attributeOf(source, block, "type")];
    const kind = LANGUAGES[(lang ?? type ?? framework.language).replace(/^\w+\//, "").toLowerCase()];
    if (kind === undefined && lang === undefined) return [];
    if (kind === undefined)
      throw new MarkupError(`A script in ${JSON.stringify(lang)} cannot be read.`, block.start);
    const text = source.slice(block.start, block.end);
    return { ...block, kind, file: ts.createSourceFile(fileName, text, ts.ScriptTarget.Latest, true, kind) };
  });
  return { ...outline, fileName, source, scripts };
}

/** A script is parsed by itself, since the generated code around it could close what it leaves open. */
function problemOf({ scripts }: Component): Mapping["problem"] {
  return firstDefined(scripts, ({ file, start }) => {
    const [error] = parseErrorsIn(file);
    return (
      error && {
        start: start + error.start,
        message: ts.flattenDiagnosticMessageText(error.messageText, " "),
      }
    );
  });
}

function commentsOf({ comments, scripts }: Component): Comment[] {
  const all = [...comments];
  for (const { file, start } of scripts)
    forEachComment(file, (_, { pos, end }) => all.push({ start: start + pos, end: start + end }));
  return all.sort((a, b) => a.start - b.start);
}

const firstLineOf = (error: unknown): string =>
  String((error as Partial<Error>).message ?? error).split("\n")[0] ?? "";

/** Reads the components of one project. */
export class Components {
  /** A tool that cannot be loaded leaves the cause. */
  private readonly readers = new Map<Framework, TemplateReader | string | undefined>();
  private readonly declarations = new Map<string, string | undefined>();

  constructor(
    private readonly configPath: string,
    private readonly options: ts.CompilerOptions,
    private readonly how: { readsMarkup: boolean },
  ) {}

  /** The text of a declaration file that a template's code refers to, and that is not on disk. */
  declarationsIn(fileName: string): string | undefined {
    return this.declarations.get(path.resolve(fileName));
  }

  private readerFor(framework: Framework): TemplateReader | string | undefined {
    return remember(this.readers, framework, () => {
      try {
        const reader = framework.templateReaderFor?.(this.configPath, this.options);
        for (const [file, text] of reader?.declarations ?? [])
          this.declarations.set(path.resolve(file), text);
        return reader;
      } catch (error) {
        return firstLineOf(error);
      }
    });
  }

  /** The text with the template's code, or else why the project's tool gives none. */
  private withTemplate(framework: Framework, component: Component): TextWithTemplate | string | undefined {
    const reader = this.readerFor(framework);
    if (typeof reader !== "object") return reader;
    try {
      const references = [...reader.declarations.keys()].map(
        (file) => `/// <reference path="${file.replaceAll(path.sep, "/")}" />\n`,
      );
      return reader.read(component, references.join(""));
    } catch (error) {
      return firstLineOf(error);
    }
  }

  private parseComponent(
    framework: Framework,
    component: Component,
    how: ts.CreateSourceFileOptions,
  ): ts.SourceFile {
    const { fileName, source, scripts } = component;
    const kind = widestOf(scripts.map((each) => each.kind)) ?? TS;
    const problem = problemOf(component);
    const parse = (
      { text, copies, rewrites = [] }: Partial<TextWithTemplate>,
      more: Partial<Mapping>,
    ): ts.SourceFile => {
      const file = ts.createSourceFile(fileName, text ?? "", how, false, kind);
      const comments = once(() => commentsOf(component));
      const { fitsMarkup } = framework;
      setMapping(file, {
        source,
        copies: copies ?? [],
        rewrites,
        scripts,
        comments,
        fitsMarkup,
        problem,
        ...more,
      });
      return file;
    };
    const isOwn = isProjectFile({ fileName, text: source, isDeclarationFile: false });
    let template =
      this.how.readsMarkup && isOwn && !problem ? this.withTemplate(framework, component) : undefined;
    if (typeof template === "object") {
      const file = parse(template, {});
      // The tools write some errors of their own, as for `@click.stop=""`, and the parser gets past those.
      const error = parseErrorsIn(file).find(({ start }) => !isGenerated(file, { start, end: start }));
      if (!error) return file;
      template = ts.flattenDiagnosticMessageText(error.messageText, " ");
    }
    return parse(framework.scriptsOf(component), {
      unreadMarkup: { code: component.expressions, cause: template },
    });
  }

  /** Nothing if the file is no component. */
  parse(
    fileName: string,
    source: string,
    version: ts.ScriptTarget | ts.CreateSourceFileOptions,
  ): ts.SourceFile | undefined {
    const framework = frameworkOf(fileName);
    if (!framework) return undefined;
    const how = {
      ...(typeof version === "object" ? version : { languageVersion: version }),
      impliedNodeFormat: ts.getImpliedNodeFormatForFile(`${fileName}.ts`, undefined, ts.sys, this.options),
    };
    try {
      return this.parseComponent(
        framework,
        parseScripts(framework, fileName, source, framework.outlineOf(source)),
        how,
      );
    } catch (error) {
      if (!(error instanceof MarkupError)) throw error;
      const file = ts.createSourceFile(fileName, "export default undefined as any;", how, false, TS);
      const problem = { start: error.position, message: error.message };
      setMapping(file, {
        source,
        copies: [],
        rewrites: [],
        scripts: [],
        comments: () => [],
        fitsMarkup: () => false,
        problem,
      });
      return file;
    }
  }
}
