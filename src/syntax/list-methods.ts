import { ts } from "../compiler.js";
import { callTaking, isCallOf, unwrap } from "./expressions.js";
import { isFunctionLiteral } from "./functions.js";
import { calledNameOf, receiverOf } from "./invocations.js";
import { contains } from "./walk.js";

const ELEMENT_CALLBACKS = /^(map|flatMap|forEach|filter|find|findLast|findIndex|some|every)$/;
export const SORTS = ["sort", "toSorted"];
const TAKES_KEYS = /^((sort|order|min|max|uniq)By|sort|least|greatest|(min|max)(Index)?)$/;
/** They wrap a list, to chain methods on it. */
const WRAPS_LIST = /^(_|chain|Seq|List)$/;
/** Their result has the elements of their receiver, whatever overload is called. */
export const KEEPS_ELEMENTS = /^(filter|slice|sort|toSorted|reverse|toReversed)$/;
export const FINDS_ELEMENT = /^(find|findLast)$/;

/** The list that an expression has the same elements as. */
export function listBehind(node: ts.Expression): ts.Expression | undefined {
  if (!ts.isCallExpression(node)) return undefined;
  const name = calledNameOf(node) ?? "";
  const [first, second] = node.arguments;
  if (WRAPS_LIST.test(name) || isCallOf(node, "Array.from")) return second ? undefined : first;
  return KEEPS_ELEMENTS.test(name) ? receiverOf(node) : undefined;
}

/** The list whose elements, or indexes, a callback's parameter is given. */
export function listHandedTo(
  parameter: ts.ParameterDeclaration,
): { list: ts.Expression; isIndex: boolean } | undefined {
  const fn = parameter.parent;
  const call = isFunctionLiteral(fn)
    ? callTaking(ts.isArrayLiteralExpression(fn.parent) ? fn.parent : fn)
    : undefined;
  if (!call) return undefined;
  const index = parameter.parent.parameters.indexOf(parameter);
  const name = calledNameOf(call) ?? "";
  const isKey = index === 0 && TAKES_KEYS.test(name);
  const [first] = call.arguments ?? [];
  const list = isKey && first && !contains(first, parameter) ? first : receiverOf(call);
  if (isKey || SORTS.includes(name)) return list && { list, isIndex: false };
  return list && index < 2 && ELEMENT_CALLBACKS.test(name) ? { list, isIndex: index === 1 } : undefined;
}

/** The `x` of `Object.values(x)` or `Object.entries(x)`. */
export function recordListedBy(list: ts.Expression, lister: string): ts.Expression | undefined {
  const call = unwrap(list);
  return isCallOf(call, lister) ? call.arguments[0] : undefined;
}

/** The record whose entries a loop's variable, or a callback's parameter, is given. */
export function recordEnteredBy(entry: ts.Node): ts.Expression | undefined {
  const loop = entry.parent.parent;
  const list = ts.isParameter(entry)
    ? listHandedTo(entry)?.list
    : ts.isForOfStatement(loop) && loop.expression;
  return list ? recordListedBy(list, "Object.entries") : undefined;
}
