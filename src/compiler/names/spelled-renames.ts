// On TypeScript 7 a library's tree has to be sent from another process. So its renamings are read from its text, as a
// filter: there may be some in excess, but none is missing.

import { append, memoize } from "../../collections.js";
import type { FileText } from "../typescript.js";
import { defaultExportNames, defaultExportOf } from "./default-exports.js";

export interface SpelledRename {
  /** The new name. */
  text: string;
  /** An import's name is not seen outside its file. */
  isImport?: boolean;
  /** `const a: B` gives no name to the type. */
  isVariable?: boolean;
  /** `const a: B` cannot name a method, as `const a: typeof b.c` does. */
  isBare?: boolean;
}

const NAME = String.raw`[\w$\u0080-\uffff]+`;
const DOTTED = String.raw`[\w$.\u0080-\uffff]+`;
const MODULE = String.raw`["']([^"'\n]*)["']`;

/** Where something that renames may start. Most of the text is doc comments, which are passed in one step. */
const STARTS = /\/\*\*\s[^]*?\*\/|\b(?:class|const|let|var|import|export|module)\b/g;

const at = (source: string): RegExp => new RegExp(source, "y");
const AMBIENT = at(String.raw`module\s*${MODULE}`);
const CLASS = at(String.raw`class\b\s*(?!extends\b|implements\b)(${NAME})?`);
const BASE = at(String.raw`\s*extends\s+(${DOTTED})`);
const DECLARATOR = at(String.raw`\s*(${NAME})\s*(?:[:=]\s*(?:typeof\s+)?(import\([^)]*\))?(${DOTTED})?)?`);
const LIST = at(
  String.raw`(?:import|export)\s*(?:type\b\s*)?(?:${NAME}\s*,\s*)?\{([^}]*)\}(?:\s*from\s*${MODULE})?`,
);
const WHOLE_IMPORT = at(
  String.raw`import\s+(?:type\s+(?!from\b))?(${NAME})\s*(?:=\s*require\s*\(\s*${MODULE}|=\s*(${DOTTED})|(?:,[^"']*)?from\s*${MODULE})`,
);
const DEFAULT_EXPORT = at(
  String.raw`export\s*(?:=|default\b(?:\s+(?:abstract|async|class|function|interface)\b\*?)*)\s*(?!extends\b|implements\b)(${DOTTED})?`,
);
const SPECIFIER = new RegExp(String.raw`(${NAME})["']?\s+as\s+["']?(${NAME})`, "g");
const TOKEN = /\/\*[^]*?\*\/|\/\/.*|"[^"\n]*"|'[^'\n]*'|=>|\b(?:declare|export)\s|[<>{}()[\],;]/g;

const lastOf = (dotted: string | undefined): string | undefined => dotted?.slice(dotted.lastIndexOf(".") + 1);

/** The end of the first of some tokens that is in no brackets, from a position on. */
function endOfNext(text: string, start: number, ends: RegExp): number {
  let depth = 0;
  TOKEN.lastIndex = start;
  for (let token = TOKEN.exec(text)?.[0]; token !== undefined && depth >= 0; token = TOKEN.exec(text)?.[0]) {
    if (token.length === 1) depth += Number("<{([".includes(token)) - Number(">})]".includes(token));
    if (depth === 0 && ends.test(token)) return TOKEN.lastIndex;
  }
  return text.length;
}

/** What `renamesIn` has for a library's declaration file, by the old name. */
export const renamesSpelledIn = memoize((file: FileText): ReadonlyMap<string, SpelledRename[]> => {
  const { text } = file;
  const renames = new Map<string, SpelledRename[]>();
  let ambient: string | undefined;
  const match = (pattern: RegExp, position: number): (string | undefined)[] | undefined => {
    pattern.lastIndex = position;
    return pattern.exec(text) ?? undefined;
  };
  const add = (old: string | undefined, name: string, how?: Omit<SpelledRename, "text">): void => {
    if (old === undefined) return;
    for (const each of name === "default" ? defaultExportNames(file, ambient) : [name])
      append(renames, old, { text: each, ...how });
  };

  const readClass = (start: number): void => {
    const [head = "class", name = "default"] = match(CLASS, start) ?? [];
    const end = start + head.length;
    const isGeneric = /^\s*</.test(text.slice(end, end + 9));
    add(lastOf(match(BASE, isGeneric ? endOfNext(text, end, /^>/) : end)?.[1]), name);
  };
  const readVariables = (start: number): void => {
    for (let position = start; position === start || text[position - 1] === ",";) {
      const [, name, module, old] = match(DECLARATOR, position) ?? [];
      if (name === undefined) return;
      add(lastOf(old), name, { isVariable: true, isBare: !module && !old?.includes(".") });
      position = endOfNext(text, position, /^[,;de]/);
    }
  };
  const readList = (start: number, isImport: boolean): void => {
    const [, list = "", module] = match(LIST, start) ?? [];
    for (const [, old = "", name = ""] of list.matchAll(SPECIFIER))
      add(old === "default" && module !== undefined ? defaultExportOf(module) : old, name, { isImport });
  };

  for (const { 0: word, index } of text.matchAll(STARTS))
    if (word === "module") ambient = match(AMBIENT, index)?.[1] ?? ambient;
    else if (word === "class") readClass(index);
    else if (word === "export") {
      const [head, old = "default"] = match(DEFAULT_EXPORT, index) ?? [];
      if (head) add(lastOf(old), "default");
      else readList(index, false);
    } else if (word === "import") {
      const [, name, required, entity, module = required] = match(WHOLE_IMPORT, index) ?? [];
      const isImport = !/\bexport\s+$/.test(text.slice(Math.max(0, index - 20), index));
      if (name !== undefined)
        add(module === undefined ? lastOf(entity) : defaultExportOf(module), name, { isImport });
      readList(index, true);
    } else if (!word.startsWith("/")) readVariables(index + word.length);
  return renames;
});
