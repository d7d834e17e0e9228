// Whether the code that a condition names is a package's, and not a namesake.

import { isFromPackage } from "../../compiler/origin.js";
import { declarationsOf } from "../../compiler/symbols.js";
import { callTaking, isAccess, lastNameOf, unwrap } from "../../compiler/syntax/expressions.js";
import { calleeOf, type Invocation, isInvocation } from "../../compiler/syntax/invocations.js";
import { isAnyOrUnknown, nonNullishConstituentsOf } from "../../compiler/types.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import type { Graph } from "../graph.js";
import { type End, usesOf } from "../query.js";

/** `undefined` stands for any package, and for the project too. */
export type Packages = readonly string[] | undefined;

const isAmong = (declarations: readonly ts.Node[], packages: readonly string[]): boolean =>
  declarations.some((each) => packages.some((name) => isFromPackage(each, name)));

/** Whether a function or a member is declared by one of the packages. One that has no type may be. */
export function resolvesTo(checker: Checker, expression: ts.Node, packages: Packages): boolean {
  const node = ts.isExpression(expression) ? unwrap(expression) : expression;
  const declarations = packages ? declarationsOf(checker, node) : [];
  if (!packages || isAmong(declarations, packages)) return true;
  // `headers["Content-Type"]` is the package's if `headers` is.
  const isKeyed = declarations.every(ts.isIndexSignatureDeclaration);
  if (isKeyed && isAccess(node)) return resolvesTo(checker, node.expression, packages);
  // Nuxt declares a global `const` for each function that it imports by itself.
  const type = checker.getNonNullableType(checker.getTypeAtLocation(node));
  const signatures = type.getCallSignatures().flatMap((each) => each.declaration ?? []);
  return (
    isAnyOrUnknown(type) || isAmong([...signatures, ...(type.getSymbol()?.getDeclarations() ?? [])], packages)
  );
}

/** Whether an expression is one of these exports, also where it was imported under another name. */
export function isNamed(
  checker: Checker,
  expression: ts.Node,
  names: readonly string[],
  packages: Packages,
): boolean {
  const declared = declarationsOf(checker, expression).map((each) => ts.getNameOfDeclaration(each));
  const fits =
    names.includes(lastNameOf(expression) ?? "") ||
    declared.some((name) => name && ts.isIdentifier(name) && names.includes(name.text));
  return fits && resolvesTo(checker, expression, packages);
}

export function isCallTo(
  checker: Checker,
  call: Invocation,
  names: readonly string[],
  packages: Packages,
): boolean {
  return isNamed(checker, calleeOf(call), names, packages);
}

/** Whether a key of a literal is an option of the packages: they declare it, or the literal is given to them. */
export function isOptionOf(
  graph: Graph,
  literal: ts.ObjectLiteralExpression,
  key: string,
  packages: Packages,
): boolean {
  if (!packages) return true;
  const { checker } = graph;
  const isDeclaredFor = (node: ts.Node): boolean => {
    const expected = ts.isExpression(node) ? checker.getContextualType(node) : undefined;
    return (expected ? nonNullishConstituentsOf(checker, expected) : []).some((type) =>
      isAmong(type.getProperty(key)?.getDeclarations() ?? [], packages),
    );
  };
  const isGiven = ({ node, escapes }: End): boolean => {
    const taker = escapes && ts.isExpression(node) ? callTaking(node) : undefined;
    return taker !== undefined && isInvocation(taker) && resolvesTo(checker, calleeOf(taker), packages);
  };
  if (isDeclaredFor(literal)) return true;
  const uses = usesOf(graph, literal, [], { callers: true });
  return (
    uses.ends.some(isGiven) || uses.values.some(({ node, path }) => path.length === 0 && isDeclaredFor(node))
  );
}
