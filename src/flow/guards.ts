import { descend } from "../budget.js";
import { memoize } from "../collections.js";
import {
  dottedNameOf,
  isBinary,
  isCallOf,
  isEquality,
  operatorOf,
  uncast,
  unwrap,
} from "../compiler/syntax/expressions.js";
import { alwaysExits } from "../compiler/syntax/functions.js";
import { constantNamedBy } from "../compiler/syntax/scopes.js";
import { hasDescendant } from "../compiler/syntax/walk.js";
import { ts } from "../compiler/typescript.js";

/** A test that is known to have come out one way wherever some code runs. */
export interface Guard {
  test: ts.Expression;
  holds: boolean;
  /** For the expression of a `switch`: it is one of these, or with `holds` false none. */
  cases?: readonly ts.Expression[];
}

/** `!(a || b)` is two guards. A test that is kept in a constant counts where the constant is read. */
function split(expression: ts.Expression, holds: boolean): Guard[] {
  const test = unwrap(expression);
  const held = constantNamedBy(test)?.initializer;
  if (held && held.end <= test.pos && (ts.isBinaryExpression(held) || operatorOf(held) === "!"))
    return descend(() => split(held, holds));
  if (ts.isPrefixUnaryExpression(test) && operatorOf(test) === "!") return split(test.operand, !holds);
  return isBinary(test, holds ? "&&" : "||")
    ? [test.left, test.right].flatMap((side) => split(side, holds))
    : [{ test, holds }];
}

const exitsIn = memoize((block: ts.Node): { end: number; guards: Guard[] }[] =>
  // In TypeScript 7, every node answers to `"statements" in node`.
  [...((block as Partial<ts.Block>).statements ?? [])]
    .filter(ts.isIfStatement)
    .flatMap(({ expression, thenStatement, elseStatement, end }) => {
      const holds = alwaysExits(elseStatement);
      return holds === alwaysExits(thenStatement) ? [] : { end, guards: split(expression, holds) };
    }),
);

/** A clause runs for its own label, and for those of the clauses that fall through to it. */
function guardOfClause(clause: ts.CaseOrDefaultClause): Guard {
  const clauses = [...clause.parent.clauses];
  const above = clauses.slice(0, clauses.indexOf(clause));
  const entries = [
    ...above.slice(above.findLastIndex((each) => each.statements.some(alwaysExits)) + 1),
    clause,
  ];
  const holds = !entries.some(ts.isDefaultClause);
  const cases = clauses
    .filter((each) => entries.includes(each) === holds)
    .flatMap((each) => (ts.isCaseClause(each) ? each.expression : []));
  return { test: clause.parent.parent.expression, holds, cases };
}

/** The conditions of the branches that a node stands in, and of the early exits above it. */
export function guardsOf(node: ts.Node): Guard[] {
  const guards: Guard[] = [];
  for (let child = node; !ts.isSourceFile(child); child = child.parent) {
    const { parent } = child;
    if (ts.isIfStatement(parent) && child !== parent.expression)
      guards.push(...split(parent.expression, child === parent.thenStatement));
    else if (ts.isConditionalExpression(parent) && child !== parent.condition)
      guards.push(...split(parent.condition, child === parent.whenTrue));
    else if (isBinary(parent, "&&", "||") && child === parent.right)
      guards.push(...split(parent.left, isBinary(parent, "&&")));
    else if (isBinary(parent, "??") && child === parent.right && ts.isOptionalChain(parent.left))
      guards.push({ test: parent.left, holds: false });
    else if (ts.isCaseClause(child) || ts.isDefaultClause(child)) guards.push(guardOfClause(child));
    else if ("statements" in parent)
      guards.push(...exitsIn(parent).flatMap((exit) => (exit.end <= node.pos ? exit.guards : [])));
  }
  return guards;
}

const assignedNamesIn = memoize((block: ts.Node): { end: number; names: [string, string] }[] =>
  [...((block as Partial<ts.Block>).statements ?? [])].flatMap((statement) => {
    const pairs = ts.isVariableStatement(statement)
      ? statement.declarationList.declarations.map(({ name, initializer }) => [
          ts.isIdentifier(name) ? name : undefined,
          initializer,
        ])
      : ts.isExpressionStatement(statement) && isBinary(statement.expression, "=")
        ? [[statement.expression.left, statement.expression.right]]
        : [];
    return pairs.flatMap((pair) => {
      const [target, value] = pair.map((each) => each && dottedNameOf(uncast(each)));
      return target !== undefined && value !== undefined
        ? { end: statement.end, names: [target, value] }
        : [];
    });
  }),
);

/** The other names that a member has at a node: after `post.author = user`, `user.id` is `post.author.id`. */
export function aliasesAt(node: ts.Node, name: string): string[] {
  const aliases: string[] = [];
  const renamed = (own: string, other: string): string[] =>
    name.startsWith(`${own}.`) ? [other + name.slice(own.length)] : [];
  for (let at = node; !ts.isSourceFile(at); at = at.parent)
    for (const { end, names } of ts.isBlock(at.parent) || ts.isSourceFile(at.parent)
      ? assignedNamesIn(at.parent)
      : [])
      if (end <= node.pos) aliases.push(...renamed(...names), ...renamed(names[1], names[0]));
  return aliases;
}

/** What a test asks the type of: the `x` of `x instanceof C`, `typeof x === "s"` and `Array.isArray(x)`. */
function subjectOfTypeTest(test: ts.Expression): ts.Expression | undefined {
  if (isBinary(test, "instanceof")) return test.left;
  if (isCallOf(test, "Array.isArray")) return test.arguments[0];
  return (isEquality(test) ? [test.left, test.right] : [test]).find(ts.isTypeOfExpression)?.expression;
}

/** Whether code runs only after a test of what a value is. */
export function isTypeTested(value: ts.Expression): boolean {
  const isIt = (node: ts.Expression | undefined): boolean =>
    node !== undefined && uncast(node).getText() === uncast(value).getText();
  const isPredicate = (test: ts.Expression): boolean => ts.isCallExpression(test) && isIt(test.arguments[0]);
  return guardsOf(value).some(({ test }) => isIt(subjectOfTypeTest(test)) || isPredicate(test));
}

/** The `catch` that a node's errors go to, unless it throws again. */
export function catchAround(node: ts.Node): ts.CatchClause | undefined {
  const block = ts.findAncestor(node, (each) =>
    ts.isFunctionLike(each)
      ? "quit"
      : ts.isBlock(each) && ts.isTryStatement(each.parent) && each.parent.tryBlock === each,
  );
  const clause = (block?.parent as ts.TryStatement | undefined)?.catchClause;
  return clause && !hasDescendant(clause, ts.isThrowStatement) ? clause : undefined;
}

export function readsMember(test: ts.Node, name: string): boolean {
  return hasDescendant(
    test,
    (node) => (ts.isMemberName(node) || ts.isStringLiteralLike(node)) && node.text === name,
  );
}
