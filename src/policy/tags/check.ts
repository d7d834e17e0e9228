import { firstDefined, memoize } from "../../collections.js";
import type { Project } from "../../compiler/project.js";
import { declaredNames, namesIn } from "../../compiler/specifier.js";
import { typeNamed } from "../../compiler/symbols.js";
import { declaresType, definitionOf, holderOf } from "../../compiler/syntax/declarations.js";
import { type Program, ts } from "../../compiler/typescript.js";
import { patternsOf } from "../../constraints/patterns/parse.js";
import { namePatternsIn, PATTERN_WORDS } from "../../constraints/patterns/pattern.js";
import { typesNamed } from "../../constraints/patterns/resolve.js";
import { IMPLICIT_SLOTS, parseSlot, slotMeantBy } from "../../constraints/slots.js";
import { slotNamesOf } from "../slot-names.js";
import { evaluationProblem, wrapperProblem } from "../verify-patterns.js";
import { type ParsedTag, parseTag, type TagProblem } from "./parse.js";
import type { RawTag } from "./scan.js";

function isType(node: ts.Node): boolean {
  return declaresType(definitionOf(node)) || ts.isEnumDeclaration(node);
}

const typeNamesIn = memoize((program: Program): string[] => declaredNames(program, isType));

/** A tag's patterns. Where each quoted word names a type, the quotes are only quotes, and make no literal. */
export function patternTextsOf(project: Project, target: ts.Node, { value }: ParsedTag): string[] {
  const patterns = patternsOf(value as string[]);
  const unquoted = patterns.map((each) =>
    each.kind === "literal" && typeof each.value === "string" ? each.value : undefined,
  );
  const isTypeName = (word: string): boolean =>
    PATTERN_WORDS.includes(word) || typeNamed(project.checker, word, target) !== undefined;
  const areNames = unquoted.every((word) => word === undefined || isTypeName(word));
  return patterns.map(({ text }, index) => (areNames ? unquoted[index] : undefined) ?? text);
}

function patternProblemOf(
  project: Project,
  target: ts.Node,
  tag: ParsedTag,
  slots: readonly string[],
): TagProblem | undefined {
  const { pattern: written, key } = tag;
  if (!written) return undefined;
  const scope = { ...project, container: target };
  const patterns = patternsOf(patternTextsOf(project, target, tag));
  return firstDefined(namePatternsIn(patterns), (pattern): TagProblem | undefined => {
    const [text = ""] = namesIn(pattern.specifier);
    const start = written.start + Math.max(0, offsetOfWord(text, written.text));
    const span = { text, start, end: start + text.length };
    if (key === "allow" && wrapperProblem(scope, pattern, patterns))
      return { kind: "wrapper", span, candidates: [text.toLowerCase()] };
    const cause = evaluationProblem(scope, pattern, key, slots);
    if (cause !== undefined) return { kind: "brokenPattern", span, candidates: [], cause };
    if (slots.includes(text) || text.includes("*") || typesNamed(scope, text).length > 0) return undefined;
    return {
      kind: "unknownType",
      span,
      candidates: [...PATTERN_WORDS, ...slots, ...typeNamesIn(project.program)],
    };
  });
}

function offsetOfWord(word: string, text: string): number {
  return (
    [...text.matchAll(/[\p{ID_Continue}$.*]+/gu)].find(([found]) => found === word)?.index ??
    text.indexOf(word)
  );
}

/** What is wrong with a tag. One that has a problem is ignored, wherever it stands. */
export function problemOf(project: Project, raw: RawTag): TagProblem | undefined {
  const { checker } = project;
  const { target, span } = raw;
  const tag = parseTag(raw);
  if (!target || (raw.name === "trait" && !isType(target)))
    return { kind: "misplaced", span, candidates: [] };
  if (raw.name === "trait" || tag.problem?.kind === "missingKey") return tag.problem;

  const holder = holderOf(target);
  const isUnnamedSignature = holder !== undefined && holder !== target;
  const slots = [
    ...slotNamesOf(checker, target),
    ...(isUnnamedSignature ? slotNamesOf(checker, holder) : []),
  ];
  const stray = [...tag.parameters, ...tag.parameterNames].find(
    ({ text }) => ![...slots, ...IMPLICIT_SLOTS].includes(parseSlot(text).name),
  );
  if (stray) return { kind: "unknownParameter", span: stray, candidates: [...new Set(slots)] };
  const misspelt = firstDefined(tag.parameters, (each): TagProblem | undefined => {
    const meant = slotMeantBy(each.text);
    return meant === undefined ? undefined : { kind: "unknownParameter", span: each, candidates: [meant] };
  });

  return misspelt ?? patternProblemOf(project, target, tag, slots) ?? tag.problem;
}
