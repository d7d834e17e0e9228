import { memoize } from "../collections.js";
import { ts } from "../compiler.js";
import { callTaking, rootOf } from "./expressions.js";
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

function textFrom(expression: ts.Expression, steps: number): string {
  const binding = steps < MAX_STEPS ? bindingOf(rootOfChain(expression)) : undefined;
  const declaration =
    binding && (ts.isBindingElement(binding) ? ts.walkUpBindingElementsAndPatterns(binding) : binding);
  if (!declaration) return startOf(expression);
  const taker = isFunctionLiteral(declaration.parent) ? callTaking(declaration.parent) : undefined;
  const source = ts.isParameter(declaration) ? taker?.expression : sourceOfVariable(declaration);
  return [
    startOf(expression),
    declaration.type && startOf(declaration.type),
    source && textFrom(source, steps + 1),
  ].join(" ");
}

/**
 * The text of an expression and of the declarations that its value comes through. It tells, without the checker,
 * whether a value whose type would have to be inferred has anything to do with a name.
 */
export const originTextOf = memoize((expression: ts.Expression): string => textFrom(expression, 0));
