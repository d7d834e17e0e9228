// The ways through a function that only its types rule out.

import { declarationsOf } from "../compiler/symbols.js";
import { annotationOf, definitionOf } from "../compiler/syntax/declarations.js";
import { calleeOf } from "../compiler/syntax/invocations.js";
import { constrainedTypeOf } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";

/** Whether a statement is the last of a branch, which is where a call that never returns stands. */
export function endsBranch(statement: ts.Statement): boolean {
  const { parent } = statement;
  return ts.isBlock(parent) || ts.isCaseClause(parent) || ts.isDefaultClause(parent)
    ? parent.statements.at(-1) === statement
    : ts.isIfStatement(parent);
}

/** Whether what is called is declared to return `never`, as `process.exit` is. */
export function neverReturns(checker: Checker, call: ts.CallExpression): boolean {
  const declarations = ts.isOptionalChain(call) ? [] : declarationsOf(checker, calleeOf(call));
  return (
    declarations.length > 0 &&
    declarations.every((each) => annotationOf(definitionOf(each))?.kind === ts.SyntaxKind.NeverKeyword)
  );
}

/** Whether a `switch` has a case for each value of a union of literals. */
export function isExhaustive(checker: Checker, { expression, caseBlock }: ts.SwitchStatement): boolean {
  const labels = caseBlock.clauses
    .filter(ts.isCaseClause)
    .map((clause) => checker.getTypeAtLocation(clause.expression))
    .filter(({ flags }) => flags & ts.TypeFlags.Unit);
  const tested = constrainedTypeOf(checker, checker.getTypeAtLocation(expression));
  return (tested.isUnion() ? tested.types : [tested]).every(
    (type) =>
      type.flags & ts.TypeFlags.Unit && labels.some((label) => checker.isTypeAssignableTo(type, label)),
  );
}
