import type ts from "typescript";
import { goesBy, type Holders, holdersOf } from "../candidates/holders.js";
import { memoize, toList } from "../collections.js";
import { valueNamesIn } from "../policy/catalog/types.js";
import { tagsIn } from "../policy/tags/scan.js";
import { declaredElementsOf, declaredTypesOf } from "../program/declared.js";
import { isSmall } from "../program/size.js";
import { declarationsMatching } from "../program/specifier.js";
import { nameOf } from "../syntax/declarations.js";
import type { Analysis } from "./analysis.js";

/** Tells what may hold a value with the `value` trait. Most programs have no such type, which spares looking for one. */
const holdersIn = memoize(({ program, configuration }: Analysis): Holders | undefined => {
  const tagged = program
    .getSourceFiles()
    .flatMap(tagsIn)
    .filter(({ name }) => name === "trait");
  const stated = configuration.types.filter(({ value }) => value).flatMap(({ type }) => toList(type));
  const names = [
    ...stated.flatMap((each) => declarationsMatching(program, each)).flatMap((each) => nameOf(each) ?? []),
    ...tagged.flatMap(({ target }) => (target && nameOf(target)) ?? []),
    ...valueNamesIn(program),
  ];
  return names.length > 0 ? holdersOf(program, names) : undefined;
});

/** Whether an expression may have the `value` trait, as far as names and declarations tell. `elements` asks it of a list's. */
export function mayBeValue(
  analysis: Analysis,
  expression: ts.Expression,
  of: "itself" | "elements" = "itself",
): boolean {
  const holders = holdersIn(analysis);
  if (!holders || !(isSmall(analysis.program) || goesBy(expression, holders))) return false;
  const declared = (of === "itself" ? declaredTypesOf : declaredElementsOf)(analysis.checker, expression);
  return declared?.some((type) => analysis.factOf(type, "value")) ?? true;
}
