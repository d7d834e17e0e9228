import { createRecursion, spend } from "../budget.js";
import { isFromPlatform, isStandardLibrary } from "../compiler/origin.js";
import { declarationsOf } from "../compiler/symbols.js";
import { asMethodCall, isAccess, isCallOf, rootOf, uncast } from "../compiler/syntax/expressions.js";
import { hasBody } from "../compiler/syntax/functions.js";
import { isSimpleLiteral } from "../compiler/syntax/literals.js";
import { bindingOf, isReassigned, isWritten } from "../compiler/syntax/scopes.js";
import { contains, walk } from "../compiler/syntax/walk.js";
import { ts } from "../compiler/typescript.js";
import { onlyFunctionOf } from "../flow/calls.js";
import type { Graph } from "../flow/graph.js";

/** `i++` has certain side effects. A call of a function whose body is not visible has possible ones. */
export type SideEffects = "none" | "possible" | "certain";

const MUTATING_METHODS =
  /^(push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin|add|set|delete|clear|next|exec|set[A-Z]\w*)$/;
const MUTATING_FUNCTIONS = [
  "Object.assign",
  "Object.defineProperty",
  "Reflect.set",
  "Reflect.deleteProperty",
];

const calling = createRecursion();

function worstOf(all: readonly SideEffects[]): SideEffects {
  return all.includes("certain") ? "certain" : all.includes("possible") ? "possible" : "none";
}

/** Whether what is changed was made by the code in `scope`, so that nothing outside sees the change. */
function isLocal(target: ts.Expression, scope: ts.Node): boolean {
  const root = rootOf(target);
  if (root.kind === ts.SyntaxKind.ThisKeyword) return ts.isClassLike(scope);
  if (ts.isCallExpression(root)) return isCallOf(root, "Array", "Array.from", "Object.keys", "Object.values");
  if (!ts.isIdentifier(root)) return true;
  const binding = bindingOf(root);
  return (
    binding?.getSourceFile() === scope.getSourceFile() && contains(scope, binding) && !ts.isParameter(binding)
  );
}

function ofBody(graph: Graph, declaration: ts.Node): SideEffects {
  return calling(declaration, "none", () => sideEffectsOf(graph, declaration));
}

/** What reading a member runs: nothing, unless it has a getter. */
export function sideEffectsOfGetters(graph: Graph, declarations: readonly ts.Node[]): SideEffects {
  const getters = declarations.filter((each) => ts.isGetAccessor(each) && !isFromPlatform(each));
  return worstOf(getters.map((getter) => (hasBody(getter) ? ofBody(graph, getter) : "possible")));
}

function ofCall(graph: Graph, call: ts.CallExpression | ts.NewExpression, scope: ts.Node): SideEffects {
  const { checker } = graph;
  const fn = onlyFunctionOf(graph, call.expression);
  if (fn) return ofBody(graph, fn);
  const declarations = declarationsOf(checker, call.expression);
  const own = declarations.find(
    (each) => ts.isClassDeclaration(each) && !each.getSourceFile().isDeclarationFile,
  );
  if (own) return ofBody(graph, own);
  const isOfLanguage = declarations.some(
    (each) => isStandardLibrary(each.getSourceFile()) && /lib\.es[^/]*$/.test(each.getSourceFile().fileName),
  );
  if (!isOfLanguage || isCallOf(call, "Math.random", "Date.now")) return "possible";
  const method = asMethodCall(call);
  const changed = isCallOf(call, ...MUTATING_FUNCTIONS)
    ? call.arguments[0]
    : method && MUTATING_METHODS.test(method.method)
      ? method.receiver
      : undefined;
  return changed && !isLocal(changed, scope) ? "certain" : "none";
}

/** What running an expression, a function or a class's constructor does besides giving a result. */
export function sideEffectsOf(graph: Graph, scope: ts.Node): SideEffects {
  const { checker } = graph;
  const found: SideEffects[] = [];
  walk(scope, (node) => {
    spend();
    const isRun =
      node === scope || ts.isConstructorDeclaration(node) || ts.isCallOrNewExpression(node.parent);
    if (ts.isTypeNode(node) || (ts.isFunctionLike(node) && !isRun)) return false;
    const isReference = ts.isIdentifier(node) || isAccess(node);
    if (isReference && isWritten(node) && !isLocal(node, scope)) found.push("certain");
    else if (isAccess(node)) found.push(sideEffectsOfGetters(graph, declarationsOf(checker, node)));
    else if (ts.isCallOrNewExpression(node)) found.push(ofCall(graph, node, scope));
    else if (ts.isAwaitExpression(node) || ts.isYieldExpression(node) || ts.isTaggedTemplateExpression(node))
      found.push("possible");
    return true;
  });
  return worstOf(found);
}

/** Whether an edit may write an operand twice, or move it to where it runs any number of times. */
export function canRepeat(graph: Graph, operand: ts.Node): boolean {
  return sideEffectsOf(graph, operand) === "none";
}

/** Whether an edit may run two operands in the other order. */
export function canSwap(graph: Graph, first: ts.Expression, second: ts.Expression): boolean {
  const isFixed = (operand: ts.Expression): boolean => {
    const inner = uncast(operand);
    const binding = bindingOf(inner);
    return binding ? !isReassigned(binding) : isSimpleLiteral(inner) && !ts.isTemplateExpression(inner);
  };
  return [first, second].some(isFixed) || [first, second].every((each) => canRepeat(graph, each));
}
