import { memoize } from "../collections.js";
import { ts } from "../compiler.js";
import { mentionsOf } from "../program/mentions.js";
import { annotationOf, declaresType, nameOf } from "../syntax/declarations.js";
import { alternativesOf, callTaking, isAccess, keyOf, lastNameOf, unwrap } from "../syntax/expressions.js";
import { isFunctionLiteral } from "../syntax/functions.js";
import { receiverOf } from "../syntax/invocations.js";
import { bindingOf, sourceOfVariable } from "../syntax/scopes.js";
import { heldBy } from "../syntax/wrappers.js";

const MAX_STEPS = 3;

/** The declaration that a written type, or a made value, gives its type to. */
const declarationTypedBy = memoize((node: ts.Node): ts.Node | undefined =>
  ts.findAncestor(node.parent, (each) =>
    ts.isExpressionStatement(each)
      ? "quit"
      : !ts.isExpression(each) && !ts.isTypeParameterDeclaration(each) && nameOf(each) !== undefined,
  ),
);

/** A name that a value goes by. */
export interface Naming {
  name: string;
  /** What declares it, if that is a variable of the same file. */
  variable?: ts.Node;
  /** Whether the value is only taken out of what has the name, as by `get`. */
  isOuter: boolean;
}

export type Holders = (naming: Naming) => boolean;

/** Tells these types, their aliases, and the variables, members and functions that the project declares with one. */
export function holdersOf(program: ts.Program, typeNames: Iterable<string>): Holders {
  // For each, whether it has the type inside another.
  const types = new Map([...typeNames].map((name) => [name, false]));
  const holders = new Map<ts.Node | string, boolean>();
  const note = <Key>(known: Map<Key, boolean>, key: Key, isInside: boolean): unknown =>
    known.set(key, isInside || known.get(key) === true);
  for (const [type, isNested] of types) {
    for (const mention of mentionsOf(program, type)) {
      const declaration = declarationTypedBy(mention);
      if (!declaration) continue;
      const isInside = isNested || mention.parent !== declaration;
      const isVariable = ts.isVariableDeclaration(declaration);
      if (isVariable) note(holders, declaration, isInside);
      // A local variable says nothing of its namesakes.
      if (!isVariable || ts.isSourceFile(declaration.parent.parent.parent))
        note(declaresType(declaration) ? types : holders, nameOf(declaration) ?? "", isInside);
    }
  }
  return ({ name, variable, isOuter }) =>
    (variable ? [holders.get(variable)] : [holders.get(name), types.get(name)]).some((isInside) =>
      isOuter ? isInside : isInside !== undefined,
    );
}

/** Whether a value, or what it is taken from, goes by a name that passes a test. It asks nothing of the checker. */
export function goesBy(
  expression: ts.Expression,
  test: (naming: Naming) => boolean,
  isOuter = false,
  steps = 0,
): boolean {
  const node = unwrap(expression);
  const passes = (name: string, variable?: ts.Node): boolean => test({ name, variable, isOuter });
  const next = (inner: ts.Expression | undefined, isTakenOut = false): boolean =>
    inner !== undefined && steps < MAX_STEPS && goesBy(inner, test, isOuter || isTakenOut, steps + 1);
  if (ts.isAssertionExpression(node))
    return (node.type.getText().match(/[\w$]+/g) ?? []).some((word) => passes(word)) || next(node.expression);
  if (ts.isAwaitExpression(node) || ts.isCallOrNewExpression(node))
    return goesBy(node.expression, test, isOuter, steps);
  const name = lastNameOf(node);
  if (name === undefined)
    return isAccess(node) ? next(node.expression, true) : alternativesOf(node).some((each) => next(each));
  // `byId.get(id)` has the type that `byId` is declared to hold.
  if (isAccess(node))
    return (
      passes(name) ||
      (/^(get|at|find|current|value|clone)$/.test(name) && next(node.expression, name !== "clone"))
    );
  const binding = bindingOf(node);
  if (passes(name, binding && ts.isVariableDeclaration(binding) ? binding : undefined)) return true;
  if (!binding || annotationOf(binding)) return false;
  if (ts.isBindingElement(binding)) return passes(keyOf(binding.propertyName) ?? name) || next(heldBy(node));
  const taker = isFunctionLiteral(binding.parent) ? callTaking(binding.parent) : undefined;
  return ts.isParameter(binding)
    ? next(taker && receiverOf(taker), true)
    : next(sourceOfVariable(binding), !binding.initializer);
}
