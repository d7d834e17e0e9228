// Reads templates with the project's `svelte2tsx`.

import { createRequire } from "node:module";
import path from "node:path";
import type { Span } from "../../compiler/mapping.js";
import { requireOnOwnCompiler } from "../../compiler/resolution.js";
import { isJavaScript } from "../../compiler/syntax/declarations.js";
import { ts } from "../../compiler/typescript.js";
import { folderOfTool, installedFolderOf } from "../packages.js";
import type { TemplateReader } from "./framework.js";
import { copiesAmong, copySpan, join, namesForMovedCode } from "./mapped-text.js";

/** The part of the package that is used here. */
interface Svelte2tsx {
  svelte2tsx(source: string, options: object): { code: string; map: { mappings: string } };
  internalHelpers: {
    get_global_types(system: ts.System, isSvelte3: boolean, sveltePath: string, typesPath: string): string[];
  };
}

const BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/** The numbers of one segment of a source map. */
function decode(segment: string): number[] {
  const numbers: number[] = [];
  let [value, shift] = [0, 0];
  for (const letter of segment) {
    const digit = BASE64.indexOf(letter);
    value |= (digit & 31) << shift;
    shift += 5;
    if (digit >= 32) continue;
    numbers.push(value & 1 ? -(value >> 1) : value >> 1);
    [value, shift] = [0, 0];
  }
  return numbers;
}

const lineStartsOf = (text: string): number[] => [
  0,
  ...[...text.matchAll(/\n/g)].map(({ index }) => index + 1),
];

/** The source map has a segment for each character that is copied, but for the ends of lines. */
function charactersIn(mappings: string, source: string, text: string): Span[] {
  const [sourceLines, lines] = [lineStartsOf(source), lineStartsOf(text)];
  const spans: Span[] = [];
  let [sourceLine, sourceColumn] = [0, 0];
  for (const [line, segments] of mappings.split(";").entries()) {
    let start = lines[line] ?? 0;
    for (const segment of segments === "" ? [] : segments.split(",")) {
      const [columns = 0, , sourceLinesOn = 0, sourceColumns = 0] = decode(segment);
      [start, sourceLine, sourceColumn] = [
        start + columns,
        sourceLine + sourceLinesOn,
        sourceColumn + sourceColumns,
      ];
      const from = (sourceLines[sourceLine] ?? 0) + sourceColumn;
      let length = 1;
      while (text[start + length] === "\n" && source[from + length] === "\n") length++;
      spans.push(copySpan(start, from, length));
    }
  }
  return spans;
}

export function svelteTemplateReaderFor(configPath: string): TemplateReader | undefined {
  const folder = folderOfTool("svelte2tsx", path.dirname(configPath), [
    "svelte-check",
    "@sveltejs/package",
    "svelte-language-server",
  ]);
  const svelte = installedFolderOf("svelte", path.dirname(configPath));
  if (!folder || !svelte) return undefined;
  const tool = requireOnOwnCompiler(folder) as Svelte2tsx;
  const { parse, VERSION: version } = createRequire(configPath)("svelte/compiler") as {
    parse: unknown;
    VERSION: string;
  };
  const declarations = tool.internalHelpers.get_global_types(
    ts.sys,
    version.startsWith("3."),
    svelte,
    folder,
  );
  return {
    declarations: new Map(declarations.map((file) => [file, undefined])),
    read({ fileName, source, scripts }, header) {
      const isTsFile = scripts.some(({ file }) => !isJavaScript(file));
      const { code: text, map } = tool.svelte2tsx(source, {
        filename: fileName,
        isTsFile,
        mode: "ts",
        parse,
        version,
      });
      const mapped = join([
        header,
        { text, copies: copiesAmong(source, text, charactersIn(map.mappings, source, text)) },
      ]);
      return { ...mapped, rewrites: namesForMovedCode(mapped, scripts) };
    },
  };
}
