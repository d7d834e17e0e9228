import { memoize } from "../collections.js";
import { ts } from "../compiler.js";
import { DeclarationReader } from "./declaration-reader.js";
import type { Declared } from "./declared-members.js";
import { unlessCompilerFails } from "./failures.js";
import { isCallable, isShapeless, presentMembersOf, primitiveOf } from "./types.js";

const readerOf = memoize((checker: ts.TypeChecker) => new DeclarationReader(checker));

export function declaredTypesOf(checker: ts.TypeChecker, expression: ts.Expression): Declared {
  return readerOf(checker).expression(expression);
}

/** The same, unless it is `unknown`, `object` or the like, which a test may have narrowed to anything. */
export function declaredShapesOf(checker: ts.TypeChecker, expression: ts.Expression): Declared {
  const types = declaredTypesOf(checker, expression);
  return types?.some((type) => isShapeless(checker, type)) ? undefined : types;
}

/** Whether a variable or member may hold a function or class. `mayInfer` allows asking the checker. */
export function mayHoldFunction(checker: ts.TypeChecker, declaration: ts.Node, mayInfer: boolean): boolean {
  const isValue =
    ts.isVariableDeclaration(declaration) ||
    ts.isBindingElement(declaration) ||
    ts.isObjectLiteralElement(declaration) ||
    ts.isPropertyDeclaration(declaration);
  if (!isValue || declaration.getSourceFile().isDeclarationFile) return true;
  const declared = readerOf(checker).declaration(declaration);
  const inferred = (): Declared =>
    unlessCompilerFails(() =>
      presentMembersOf(checker, checker.getTypeAtLocation(declaration.name ?? declaration)),
    );
  return (
    (declared ?? (mayInfer ? inferred() : undefined))?.some(
      (type) => !primitiveOf(type) && isCallable(type),
    ) ?? false
  );
}

/** The same for the elements of a list, or for what lies at a path of properties in each. */
export function declaredElementsOf(
  checker: ts.TypeChecker,
  list: ts.Expression,
  path: readonly string[] = [],
): Declared {
  const reader = readerOf(checker);
  return path.reduce((types, name) => reader.property(types, name), reader.elementsOf(list));
}

export function declaredTypesOfMember(checker: ts.TypeChecker, member: ts.Symbol): Declared {
  return readerOf(checker).symbol(member);
}
