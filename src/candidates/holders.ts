import { ts } from "../compiler.js";
import { codeFilesOf } from "../program/origin.js";
import { annotationOf, declaresType, nameOf } from "../syntax/declarations.js";
import { alternativesOf, callTaking, isAccess, keyOf, lastNameOf, unwrap } from "../syntax/expressions.js";
import { isFunctionLiteral } from "../syntax/functions.js";
import { instantiationsIn } from "../syntax/instantiations.js";
import { invocationsIn, receiverOf } from "../syntax/invocations.js";
import { bindingOf, sourceOfVariable } from "../syntax/scopes.js";
import { filesListing } from "./search.js";

const MAX_STEPS = 3;

/** The declaration that a written type, or a made value, gives its type to. */
function declarationTypedBy(node: ts.Node): ts.Node | undefined {
  return ts.findAncestor(node.parent, (each) =>
    ts.isExpressionStatement(each)
      ? "quit"
      : !ts.isExpression(each) && !ts.isTypeParameterDeclaration(each) && nameOf(each) !== undefined,
  );
}

/** The names of the project's variables, members and functions that are declared with one of these types, or an alias of one. */
export function holdersOf(program: ts.Program, typeNames: Iterable<string>): ReadonlySet<string> {
  const files = codeFilesOf(program);
  const types = new Set(typeNames);
  const holders = new Set<string>();
  for (const type of types) {
    const nodes = [instantiationsIn, invocationsIn].flatMap((byName) =>
      filesListing(files, byName, type).flatMap((file): readonly ts.Node[] => byName(file).get(type) ?? []),
    );
    for (const declaration of nodes.flatMap((node) => declarationTypedBy(node) ?? []))
      (declaresType(declaration) ? types : holders).add(nameOf(declaration) ?? "");
  }
  return new Set([...types, ...holders]);
}

/** Whether a value, or what it is taken from, goes by a name that passes a test. It asks nothing of the checker. */
export function goesBy(expression: ts.Expression, test: (name: string) => boolean, steps = 0): boolean {
  const node = unwrap(expression);
  const next = (inner: ts.Expression | undefined): boolean =>
    inner !== undefined && steps < MAX_STEPS && goesBy(inner, test, steps + 1);
  if (ts.isAssertionExpression(node))
    return (node.type.getText().match(/[\w$]+/g) ?? []).some(test) || next(node.expression);
  if (ts.isAwaitExpression(node) || ts.isCallOrNewExpression(node))
    return goesBy(node.expression, test, steps);
  const name = lastNameOf(node);
  if (name === undefined) return isAccess(node) ? next(node.expression) : alternativesOf(node).some(next);
  if (test(name)) return true;
  // `byId.get(id)` has the type that `byId` is declared to hold.
  if (isAccess(node)) return /^(get|at|find|current|value|clone)$/.test(name) && next(node.expression);
  const binding = bindingOf(node);
  if (!binding || annotationOf(binding)) return false;
  if (ts.isBindingElement(binding)) return test(keyOf(binding.propertyName) ?? name);
  const taker = isFunctionLiteral(binding.parent) ? callTaking(binding.parent) : undefined;
  return next(ts.isParameter(binding) ? taker && receiverOf(taker) : sourceOfVariable(binding));
}
