import { memoize } from "../collections.js";
import { ts } from "../compiler.js";
import { annotationOf, declaresValue, nameOf, ownerOf } from "../syntax/declarations.js";
import { type Access, isAccess, lastNameOf, rootOf, uncast, unwrap } from "../syntax/expressions.js";
import type { FunctionWithBody } from "../syntax/functions.js";
import { bindingOf, constantNamedBy } from "../syntax/scopes.js";
import { isStandardSymbol } from "./containers.js";
import { DeclarationReader } from "./declaration-reader.js";
import { type Declared, membersNamed } from "./declared-members.js";
import { unlessCompilerFails } from "./failures.js";
import { isStandardLibrary } from "./origin.js";
import { declarationsOf, functionBehind } from "./symbols.js";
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

/** The declarations of a member that is read, if its owner is declared as a string or a standard collection. No narrowing changes those. */
export function standardMemberOf(
  checker: ts.TypeChecker,
  access: ts.Node,
): readonly ts.Declaration[] | undefined {
  const owners = (isAccess(access) && declaredTypesOf(checker, access.expression)) || [];
  const [first, ...others] = owners.map((owner) => checker.getApparentType(owner));
  const symbol = first?.getSymbol();
  const isStandard =
    symbol && /^(String|(Readonly)?(Array|Map|Set))$/.test(symbol.getName()) && isStandardSymbol(symbol);
  return isStandard && others.every((each) => each.getSymbol() === symbol)
    ? membersNamed(
        checker,
        [checker.getDeclaredTypeOfSymbol(symbol)],
        lastNameOf(access),
      )[0]?.getDeclarations()
    : undefined;
}

/** The standard library's interfaces that declare the member that is read, such as `Map` for `cache.get`. */
export function standardOwnersOf(checker: ts.TypeChecker, access: ts.Node): (string | undefined)[] {
  return (standardMemberOf(checker, access) ?? declarationsOf(checker, access)).map((member) => {
    const owner = isStandardLibrary(member.getSourceFile()) ? ownerOf(member) : undefined;
    return owner && nameOf(owner);
  });
}

/** The function that declarations show a callee to be. */
export function declaredFunctionOf(
  checker: ts.TypeChecker,
  callee: ts.Expression,
): FunctionWithBody | undefined {
  return readerOf(checker).functionOf(callee);
}

/** Whether a member is read from an import or from a constant's literal. */
function isNamed(access: Access): boolean {
  const root = rootOf(access);
  const value = constantNamedBy(root)?.initializer;
  return value ? ts.isObjectLiteralExpression(uncast(value)) : ts.isIdentifier(root) && !bindingOf(root);
}

/** Like `functionBehind`, but nothing if a receiver would have to be inferred to find it. */
export function functionInSight(checker: ts.TypeChecker, node: ts.Node): FunctionWithBody | undefined {
  const callee = ts.isExpression(node) ? unwrap(node) : node;
  if (!isAccess(callee)) return functionBehind(checker, callee);
  return (
    declaredFunctionOf(checker, callee) ?? (isNamed(callee) ? functionBehind(checker, callee) : undefined)
  );
}

/** Whether a variable or member may hold a function or class. `mayInfer` allows asking the checker. */
export function mayHoldFunction(checker: ts.TypeChecker, declaration: ts.Node, mayInfer: boolean): boolean {
  const isQueried = annotationOf(declaration)?.kind === ts.SyntaxKind.TypeQuery;
  if (isQueried || !declaresValue(declaration) || declaration.getSourceFile().isDeclarationFile) return true;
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

/** The same for what an expression settles to. */
export function declaredOutcomesOf(checker: ts.TypeChecker, expression: ts.Expression): Declared {
  return readerOf(checker).awaited(expression);
}

export function declaredTypesOfMember(checker: ts.TypeChecker, member: ts.Symbol): Declared {
  return readerOf(checker).symbol(member);
}
