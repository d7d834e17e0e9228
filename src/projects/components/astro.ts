import { parseErrorsIn } from "../../compiler/syntax/parsing.js";
import { ts } from "../../compiler/typescript.js";
import type { Component, Framework, Outline } from "./framework.js";
import { join, type MappedText } from "./mapped-text.js";
import { DECLARE_UNSEEN, escapesOf, textOfScript } from "./scripts.js";
import { MarkupError } from "./tags.js";

/** All of the markup is taken for code, since its expressions may hold markup again. */
function outlineOf(source: string): Outline {
  const start = /^(?:\s|<!--(?:(?!-->)[^])*-->)*---/.exec(source)?.[0].length;
  if (start === undefined) return { scripts: [], expressions: [], targets: [], comments: [] };
  const fences = [...source.slice(start).matchAll(/^[ \t]*---|---[ \t]*$/gm)].map(
    ({ index }) => start + index,
  );
  // A line of dashes may also stand in a comment or a template literal.
  const parses = (end: number): boolean =>
    parseErrorsIn(ts.createSourceFile("front-matter.ts", source.slice(start, end), ts.ScriptTarget.Latest))
      .length === 0;
  const isAlone = (at: number): boolean => /[\r\n]/.test(source.charAt(at - 1));
  const alone = fences.filter(isAlone);
  const end = (alone.length > 1 ? alone.find(parses) : undefined) ?? alone[0] ?? fences[0];
  if (end === undefined) throw new MarkupError("The front matter has no closing `---`.", start);
  return {
    scripts: [{ start, end, attributes: [] }],
    expressions: [source.slice(end)],
    targets: [],
    comments: [],
  };
}

function scriptsOf(component: Component): MappedText {
  const [script] = component.scripts;
  const hasProps = /\b(?:interface|type|as|import\s*(?:type\s*)?\{[^}]*?)\s*\bProps\b/.test(
    script?.file.text ?? "",
  );
  const props = hasProps ? "Props" : "Record<string, any>";
  return join([
    script ? textOfScript(component, script, { after: escapesOf(component) }) : "",
    `declare const Astro: Readonly<import("astro").AstroGlobal<${props}>>;\n`,
    `export default function (props: ${props}): unknown { return props; }`,
    DECLARE_UNSEEN,
  ]);
}

export const astro: Framework = {
  extension: ".astro",
  language: "ts",
  outlineOf,
  scriptsOf,
  fitsMarkup: () => false,
};
