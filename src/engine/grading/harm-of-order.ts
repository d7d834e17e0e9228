// A sort does harm if there are inputs that it puts out of order. Where the elements come from may leave none.

import { ELEMENT, property } from "../../compiler/paths.js";
import { familyOf } from "../../compiler/platform.js";
import { asMethodCall, isBinary, isCallOf, operatorOf, wrapped } from "../../compiler/syntax/expressions.js";
import { primitiveOf } from "../../compiler/types.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import type { Comparable } from "../../constraints/comparable/index.js";
import { isSortedOnlyToCompare } from "../../constraints/comparator/equality-only.js";
import { escapesCompiler } from "../../constraints/comparator/operands.js";
import { type Answer, possible, refuted, shown } from "../../flow/evidence.js";
import type { Place } from "../../flow/graph.js";
import { typesOfPlace } from "../../flow/paths.js";
import { usesOf, type Value } from "../../flow/query.js";
import { comesOnlyFrom } from "../../flow/questions/contents.js";
import { isValue, readsIn } from "../../flow/questions/values.js";
import { REASONS } from "../../reasons.js";
import { elementsOf, isBuiltIn, type Suspect } from "./suspect.js";

const isDate = (checker: Checker, node: ts.Node): boolean =>
  familyOf(checker, checker.getNonNullableType(checker.getTypeAtLocation(node))) === "date";

/** Whether a number is made into a date, also after a change of its unit, as in `new Date(seconds * 1000)`. */
function makesDate(checker: Checker, number: ts.Expression): boolean {
  const { parent } = wrapped(number);
  if (isBinary(parent, "*") || (ts.isPrefixUnaryExpression(parent) && operatorOf(parent) === "+"))
    return makesDate(checker, parent);
  return ts.isNewExpression(parent) && parent.arguments?.length === 1 && isDate(checker, parent);
}

/** Whether the numbers are all times or years that are read from dates, or are made into dates once they are sorted. */
function areTimestamps({ checker, graph, site }: Suspect, elements: Place): boolean {
  const isTimestamp = ({ node, path }: Value): boolean => {
    const method = asMethodCall(node);
    const readsDate =
      method !== undefined &&
      /^(getTime|valueOf|get(UTC)?FullYear)$/.test(method.method) &&
      isDate(checker, method.receiver);
    return path.length === 0 && (readsDate || isCallOf(node, "Date.now", "Date.parse"));
  };
  return (
    comesOnlyFrom(graph, elements, isTimestamp) ||
    readsIn(usesOf(graph, site.use.node, [ELEMENT])).some((read) => makesDate(checker, read))
  );
}

function startWithText({ checker, graph }: Suspect, elements: Place): boolean {
  const isText = (value: Value): boolean =>
    value.path.length === 0 &&
    isValue(value.node) &&
    typesOfPlace(checker, value).every((type) => primitiveOf(type) === "string");
  return comesOnlyFrom(graph, { ...elements, path: [...elements.path, property("0")] }, isText);
}

function harmOfTextOrder(suspect: Suspect): Answer | undefined {
  const { graph, site, fault } = suspect;
  const { node } = site.use;
  const sortsNumbers = fault.messageId === "numbersAsText" && primitiveOf(fault.type) !== undefined;
  if (sortsNumbers && ts.isCallExpression(node) && isSortedOnlyToCompare(graph, node))
    return refuted("harm", "the list is only compared with another that is sorted the same way");
  const elements = isBuiltIn(suspect) ? elementsOf(suspect) : undefined;
  if (!elements) return undefined;
  if (fault.messageId === "arraysAsText" && startWithText(suspect, elements))
    return refuted("harm", "each of the arrays starts with a string, which decides the order");
  return sortsNumbers && areTimestamps(suspect, elements)
    ? possible(
        "harm",
        "possible",
        "years have one length, as timestamps from 2001 to 2286 do, and so sort rightly as text",
      )
    : undefined;
}

export function harmOfOrder(suspect: Suspect, { options: { comparison, order } }: Comparable): Answer {
  const { messageId } = suspect.fault;
  if (messageId === "notNumbers" && comparison)
    return possible("harm", "string-subtraction", REASONS["string-subtraction"]);
  if (messageId === "nullish" && comparison && !escapesCompiler(comparison.operation))
    return possible("harm", "possible", "the compiler rejects the operands by itself");
  return (
    (order === "text" ? harmOfTextOrder(suspect) : undefined) ??
    shown("harm", "such elements are put out of order")
  );
}
