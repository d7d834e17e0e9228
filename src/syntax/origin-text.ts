import { memoize } from "../collections.js";
import { ts } from "../compiler.js";
import { alternativesOf, callTaking, lastNameOf, rootOf, unwrap } from "./expressions.js";
import { isFunctionLiteral } from "./functions.js";
import { bindingOf, sourceOfVariable } from "./scopes.js";

const MAX_STEPS = 3;
const MAX_LENGTH = 400;

const startOf = (node: ts.Node): string => {
  const file = node.getSourceFile();
  const start = node.getStart(file);
  return file.text.slice(start, Math.min(node.end, start + MAX_LENGTH));
};

function rootOfChain(expression: ts.Expression): ts.Expression {
  const root = rootOf(expression);
  return ts.isCallExpression(root) || ts.isAwaitExpression(root) ? rootOfChain(root.expression) : root;
}

/** A chain of calls without their arguments, other than names: `api.to(room).emit` of `api.to(room).emit({ … })`. */
function chainOf(expression: ts.Expression): string {
  const node = unwrap(expression);
  if (ts.isAwaitExpression(node) || ts.isElementAccessExpression(node)) return chainOf(node.expression);
  if (ts.isPropertyAccessExpression(node)) return `${chainOf(node.expression)}.${node.name.text}`;
  if (ts.isAssertionExpression(node)) return `${chainOf(node.expression)} ${startOf(node.type)}`;
  if (!ts.isCallOrNewExpression(node))
    return ts.isIdentifier(node) ? node.text : alternativesOf(node).map(chainOf).join(" ");
  const given = [...(node.typeArguments ?? []).map(startOf), ...(node.arguments ?? []).map(lastNameOf)];
  return `${chainOf(node.expression)}(${given.join()})`;
}

function textFrom(
  expression: ts.Expression,
  spell: (expression: ts.Expression) => string,
  steps = 0,
): string {
  const binding = steps < MAX_STEPS ? bindingOf(rootOfChain(expression)) : undefined;
  const declaration =
    binding && (ts.isBindingElement(binding) ? ts.walkUpBindingElementsAndPatterns(binding) : binding);
  if (!declaration) return spell(expression);
  const taker = isFunctionLiteral(declaration.parent) ? callTaking(declaration.parent) : undefined;
  const source = ts.isParameter(declaration) ? taker?.expression : sourceOfVariable(declaration);
  return [
    spell(expression),
    declaration.type && startOf(declaration.type),
    source && textFrom(source, spell, steps + 1),
  ].join(" ");
}

/**
 * The text of an expression and of the declarations that its value comes through. It tells, without the checker,
 * whether a value whose type would have to be inferred has anything to do with a name.
 */
export function originTextOf(expression: ts.Expression): string {
  return textFrom(expression, startOf);
}

/** The same for a receiver, whose kind shows in the names along its chain and not in the data that it was given. */
export const originNamesOf = memoize((receiver: ts.Expression): string => textFrom(receiver, chainOf));
