import { memoize } from "../../collections.js";
import { ts } from "../../compiler.js";
import { declaredNames, declarationsMatching } from "../../program/specifier.js";
import { typeNamed } from "../../program/symbols.js";
import { declaresType, definitionOf, holderOf } from "../../syntax/declarations.js";
import { parseSlot, type Project } from "../model.js";
import { IMPLICIT_SLOTS, slotNamesOf } from "../slot-names.js";
import { PATTERN_WORDS } from "../verify.js";
import { parseTag, type TagProblem } from "./parse.js";
import type { RawTag } from "./scan.js";

function isType(node: ts.Node): boolean {
  return declaresType(definitionOf(node)) || ts.isEnumDeclaration(node);
}

const typeNamesIn = memoize((program: ts.Program): string[] => declaredNames(program, isType));

/** What is wrong with a tag. One that has a problem is ignored, wherever it stands. */
export function problemOf(project: Project, raw: RawTag): TagProblem | undefined {
  const { checker, program } = project;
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

  const words = [...PATTERN_WORDS, ...slots];
  const unknown = tag.typeNames.find(
    ({ text }) =>
      !words.includes(text) &&
      !typeNamed(checker, text, target) &&
      !declarationsMatching(program, text).some(isType),
  );
  return unknown
    ? { kind: "unknownType", span: unknown, candidates: [...words, ...typeNamesIn(program)] }
    : tag.problem;
}
