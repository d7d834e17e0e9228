import { unlessCompilerFails } from "../program/failures.js";
import { isShapeless } from "../program/types.js";
import { judge } from "../traits/requirement.js";
import { SILENT, type Verdict } from "../traits/verdict.js";
import type { Scope, Site } from "./site.js";

export function verdictAt(scope: Scope, { requirement, type, isPack = false, open }: Site): Verdict {
  // An `any` in a type parameter's constraint says nothing of what the parameter will be.
  const isWildcard = open !== undefined && isShapeless(scope.checker, type);
  const verdict =
    (isWildcard ? undefined : unlessCompilerFails(() => judge(scope, requirement, type, isPack))) ?? SILENT;
  return open && verdict.faults.length === 0
    ? { ...verdict, pending: [...verdict.pending, { ...open, path: [] }] }
    : verdict;
}
