// Reads templates with the project's `@vue/language-core`, from version 1.8 on.

import path from "node:path";
import { isInScript, type Span } from "../../compiler/mapping.js";
import { requireOnOwnCompiler } from "../../compiler/resolution.js";
import { ts } from "../../compiler/typescript.js";
import { folderOfTool } from "../packages.js";
import type { Component, TemplateReader, TextWithTemplate } from "./framework.js";
import {
  copiesAmong,
  copySpan,
  insertion,
  join,
  type MappedText,
  namesForMovedCode,
  replaced,
  replacing,
} from "./mapped-text.js";
import { DECLARE_UNSEEN, escapesOf, escapesOfClass, UNSEEN } from "./scripts.js";
import { attributeOf } from "./tags.js";
import { directReferences, referencesIn } from "./vue-references.js";

interface Code<Mapping> {
  snapshot: ts.IScriptSnapshot;
  mappings: Mapping[];
}

/** The part of the package that is used here. */
interface LanguageCore {
  createParsedCommandLine(compiler: typeof ts, host: object, configPath: string): { vueOptions: object };
  createVueLanguagePlugin?(
    compiler: typeof ts,
    options: ts.CompilerOptions,
    vueOptions: object,
    asFileName: (id: string) => string,
  ): {
    createVirtualCode(id: string, language: string, snapshot: ts.IScriptSnapshot, context: object): object;
    typescript: {
      getServiceScript(root: object): {
        code: Code<{ sourceOffsets: number[]; generatedOffsets: number[]; lengths: number[] }>;
      };
    };
  };
  /** Up to version 3.1. Later ones ship the declarations, and refer to them. */
  generateGlobalTypes?(vueOptions: object): string;
  /** Version 1 has these in place of the two above. */
  createVueLanguage(
    compiler: typeof ts,
    options: ts.CompilerOptions,
    vueOptions: object,
  ): {
    createVirtualFile(
      fileName: string,
      snapshot: ts.IScriptSnapshot,
      language: string,
    ): {
      mainScriptName: string;
      embeddedFiles: (Code<Record<"sourceRange" | "generatedRange", [number, number]>> & {
        fileName: string;
      })[];
    };
  };
  sharedTypes?: { getTypesCode(vueOptions: object): string };
}

type Generate = (fileName: string, snapshot: ts.IScriptSnapshot) => Code<Span> | undefined;

function generatorOf(core: LanguageCore, options: ts.CompilerOptions, vueOptions: object): Generate {
  const plugin = core.createVueLanguagePlugin?.(ts, options, vueOptions, (id) => id);
  if (plugin)
    return (fileName, snapshot) => {
      const { code } = plugin.typescript.getServiceScript(
        plugin.createVirtualCode(fileName, "vue", snapshot, {}),
      );
      const mappings = code.mappings.flatMap(({ sourceOffsets, generatedOffsets, lengths }) =>
        lengths.map((length, index) =>
          copySpan(generatedOffsets[index] ?? 0, sourceOffsets[index] ?? 0, length),
        ),
      );
      return { snapshot: code.snapshot, mappings };
    };
  const language = core.createVueLanguage(ts, options, vueOptions);
  return (fileName, snapshot) => {
    const { embeddedFiles, mainScriptName } = language.createVirtualFile(fileName, snapshot, "vue");
    const code = embeddedFiles.find((each) => each.fileName === mainScriptName);
    // The range of a script's imports takes in a line break that is added after them.
    const mappings = code?.mappings.flatMap(({ generatedRange: [start, end], sourceRange: [from] }) => [
      copySpan(start, from, end - start),
      ...(end > start && code.snapshot.getText(end - 1, end) === "\n"
        ? [copySpan(start, from, end - start - 1)]
        : []),
    ]);
    return code && mappings && { snapshot: code.snapshot, mappings };
  };
}

/** The template's code reaches a binding only through its type, so what it does with the value is still unseen. */
function adapt(component: Component, generated: MappedText): TextWithTemplate {
  const { source, scripts } = component;
  const setup = scripts.find((each) => attributeOf(source, each, "setup") !== undefined);
  const last = setup?.file.statements.at(-1);
  const end = setup && last && setup.start + last.end;
  const copy = generated.copies.findLast(
    ({ source: own }) => end !== undefined && own.start < end && end <= own.end,
  );
  const replacements = [
    // The reader has these declarations. They are on disk only once vue-tsc has run.
    ...replacing(generated, /^\/\/\/ <reference types=".*\.vue-global-types.*/gm, ""),
    // Taken at its word, `{} as Props` would be an object that has none of the props, and `let props!: Props` no value at all.
    ...replacing(generated, /\{\}(?= as (?!import\('vue'\)\.Ref<))/g, `${UNSEEN}()`),
    ...replacing(generated, /(?<=let __VLS_ctx)!:/g, ` = ${UNSEEN}() as`),
    ...(setup ? directReferences(component, generated) : []),
    ...(copy && end ? [insertion(copy.start + end - copy.source.start, escapesOf(component))] : []),
  ];
  const mapped = join([replaced(generated, replacements), escapesOfClass(component), DECLARE_UNSEEN]);
  const references = referencesIn(mapped).filter((each) => !isInScript(component, each.source.start));
  return { ...mapped, rewrites: [...references, ...namesForMovedCode(mapped, scripts)] };
}

export function vueTemplateReaderFor(
  configPath: string,
  options: ts.CompilerOptions,
): TemplateReader | undefined {
  const folder = folderOfTool("@vue/language-core", path.dirname(configPath), ["vue-tsc"]);
  if (!folder) return undefined;
  const core = requireOnOwnCompiler(folder) as LanguageCore;
  let written: string | undefined;
  // Version 2 would write its declarations into `node_modules`. The list of files is known already.
  const host = {
    ...ts.sys,
    readDirectory: () => [],
    writeFile: (_: string, text: string) => (written = text),
  };
  const { vueOptions } = core.createParsedCommandLine(ts, host, configPath.replaceAll(path.sep, "/"));
  const types =
    written ?? core.generateGlobalTypes?.(vueOptions) ?? core.sharedTypes?.getTypesCode(vueOptions);
  const typesFile = path.join(path.dirname(configPath), "node_modules/.vue-global-types/template.d.ts");
  const generate = generatorOf(core, options, vueOptions);
  return {
    declarations: new Map(types === undefined ? [] : [[typesFile, types]]),
    read(component, header) {
      const code = generate(component.fileName, ts.ScriptSnapshot.fromString(component.source));
      if (!code) throw new Error("@vue/language-core gives no code for it.");
      const isRead = code.mappings.some(
        ({ source, start, end }) => start < end && !isInScript(component, source.start),
      );
      if (component.otherLanguage !== undefined && !isRead)
        throw new Error(`It has no plugin for a template in ${JSON.stringify(component.otherLanguage)}.`);
      const text = code.snapshot.getText(0, code.snapshot.getLength());
      return adapt(
        component,
        join([header, { text, copies: copiesAmong(component.source, text, code.mappings) }]),
      );
    },
  };
}
