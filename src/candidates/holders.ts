import { ts } from "../compiler.js";
import { mentionsOf } from "../program/mentions.js";
import { annotationOf, declaresType, nameOf } from "../syntax/declarations.js";
import { alternativesOf, callTaking, isAccess, keyOf, lastNameOf, unwrap } from "../syntax/expressions.js";
import { isFunctionLiteral } from "../syntax/functions.js";
import { receiverOf } from "../syntax/invocations.js";
import { bindingOf, sourceOfVariable } from "../syntax/scopes.js";

const MAX_STEPS = 3;

/** The declaration that a written type, or a made value, gives its type to. */
function declarationTypedBy(node: ts.Node): ts.Node | undefined {
  return ts.findAncestor(node.parent, (each) =>
    ts.isExpressionStatement(each)
      ? "quit"
      : !ts.isExpression(each) && !ts.isTypeParameterDeclaration(each) && nameOf(each) !== undefined,
  );
}

/** Tells whether a name is of interest. `variable` is what declares it, if that is a variable of the same file. */
export type NameTest = (name: string, variable?: ts.Node) => boolean;

/** Tells these types, their aliases, and the variables, members and functions that the project declares with one. */
export function holdersOf(program: ts.Program, typeNames: Iterable<string>): NameTest {
  const types = new Set(typeNames);
  const names = new Set<string | undefined>();
  const variables = new Set<ts.Node>();
  for (const type of types) {
    for (const mention of mentionsOf(program, type)) {
      const declaration = declarationTypedBy(mention);
      if (!declaration) continue;
      const isVariable = ts.isVariableDeclaration(declaration);
      if (isVariable) variables.add(declaration);
      if (declaresType(declaration)) types.add(nameOf(declaration) ?? "");
      // A local variable says nothing of its namesakes.
      else if (!isVariable || ts.isSourceFile(declaration.parent.parent.parent))
        names.add(nameOf(declaration));
    }
  }
  return (name, variable) => (variable ? variables.has(variable) : types.has(name) || names.has(name));
}

/** Whether a value, or what it is taken from, goes by a name that passes a test. It asks nothing of the checker. */
export function goesBy(expression: ts.Expression, test: NameTest, steps = 0): boolean {
  const node = unwrap(expression);
  const next = (inner: ts.Expression | undefined): boolean =>
    inner !== undefined && steps < MAX_STEPS && goesBy(inner, test, steps + 1);
  const spells = (type: ts.TypeNode): boolean =>
    (type.getText().match(/[\w$]+/g) ?? []).some((word) => test(word));
  if (ts.isAssertionExpression(node)) return spells(node.type) || next(node.expression);
  if (ts.isAwaitExpression(node) || ts.isCallOrNewExpression(node))
    return goesBy(node.expression, test, steps);
  const name = lastNameOf(node);
  if (name === undefined) return isAccess(node) ? next(node.expression) : alternativesOf(node).some(next);
  // `byId.get(id)` has the type that `byId` is declared to hold.
  if (isAccess(node))
    return test(name) || (/^(get|at|find|current|value|clone)$/.test(name) && next(node.expression));
  const binding = bindingOf(node);
  if (test(name, binding && ts.isVariableDeclaration(binding) ? binding : undefined)) return true;
  if (!binding || annotationOf(binding)) return false;
  if (ts.isBindingElement(binding)) return test(keyOf(binding.propertyName) ?? name);
  const taker = isFunctionLiteral(binding.parent) ? callTaking(binding.parent) : undefined;
  return next(ts.isParameter(binding) ? taker && receiverOf(taker) : sourceOfVariable(binding));
}
