import type ts from "typescript";
import { callTaking } from "./expressions.js";
import { isFunctionLiteral } from "./functions.js";
import { calledNameOf, receiverOf } from "./invocations.js";

const ELEMENT_CALLBACKS = /^(map|flatMap|forEach|filter|find|findLast|findIndex|some|every)$/;
const COMPARING_CALLBACKS = /^(sort|toSorted)$/;
const TAKES_KEYS = /^(sort|order|min|max|uniq)By$/;
/** Their result has the elements of their receiver, whatever overload is called. */
export const KEEPS_ELEMENTS = /^(filter|slice|sort|toSorted|reverse|toReversed)$/;

/** The list whose elements, or indexes, a callback's parameter is given. */
export function listHandedTo(
  parameter: ts.ParameterDeclaration,
): { list: ts.Expression; isIndex: boolean } | undefined {
  const call = isFunctionLiteral(parameter.parent) ? callTaking(parameter.parent) : undefined;
  if (!call) return undefined;
  const index = parameter.parent.parameters.indexOf(parameter);
  const name = calledNameOf(call) ?? "";
  const isKey = index === 0 && TAKES_KEYS.test(name);
  const list = isKey ? call.arguments?.[0] : receiverOf(call);
  if (isKey || COMPARING_CALLBACKS.test(name)) return list && { list, isIndex: false };
  return list && index < 2 && ELEMENT_CALLBACKS.test(name) ? { list, isIndex: index === 1 } : undefined;
}
