import type { Call } from "../../compiler/call.js";
import { typeParametersOf } from "../../compiler/syntax/declarations.js";
import { nameNodeOf } from "../../compiler/syntax/expressions.js";
import { calleeOf, receiverOf, superClassCalledBy } from "../../compiler/syntax/invocations.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import type { FilledSlot } from "../../constraints/slots.js";
import { declaresPack, elementsOfPack } from "../../constraints/verdicts/constituents.js";
import type { Requirement } from "../../policy/model.js";

/** Where a report goes that no argument is to blame for: the method's name, or else the whole invocation. */
export function headOf({ node }: Call): ts.Node {
  const isPlainCall = ts.isCallExpression(node) && superClassCalledBy(node) === undefined;
  if (ts.isJsxOpeningLikeElement(node)) return node.tagName;
  return (isPlainCall && receiverOf(node) ? nameNodeOf(calleeOf(node)) : undefined) ?? node;
}

function attributesOf(argument: ts.Expression): readonly ts.Expression[] {
  if (!ts.isJsxAttributes(argument)) return [argument];
  return argument.properties.flatMap((attribute) => {
    const value = ts.isJsxAttribute(attribute) ? attribute.initializer : attribute.expression;
    return (value && ts.isJsxExpression(value) ? value.expression : value) ?? [];
  });
}

/** Places a type argument on what brought it in: what is written, or the arguments it was inferred from. */
export function placed(
  checker: Checker,
  call: Call,
  requirement: Requirement,
  declaration: ts.TypeParameterDeclaration,
  type: ts.Type,
  { isChosenHere, splitsPacks }: { isChosenHere: boolean; splitsPacks: boolean },
): FilledSlot[] {
  const isPack =
    requirement.inherited?.isPack ?? declaresPack(checker, checker.getTypeAtLocation(declaration));
  const writtenTypes = isChosenHere ? (call.node.typeArguments ?? []) : [];
  const written = [
    writtenTypes[typeParametersOf(declaration.parent).indexOf(declaration)],
    ...writtenTypes,
  ].find((each) => each && checker.getTypeFromTypeNode(each) === type);
  if (written) return [{ type, node: written, written, isPack }];

  const parameters = call.parametersUsing(declaration.name.text);
  // In `respond(reply: Reply<T>, data: T)`, it is `data` that the reader looks for.
  const sources = parameters
    .toSorted((a, b) => Number(b.isBare) - Number(a.isBare))
    .flatMap((each) => call.argumentsFor(each) ?? [])
    .flatMap(attributesOf);
  const [first] = sources;
  const [only] = parameters.length === 1 && parameters[0]?.isBare && isChosenHere ? parameters : [];
  const elements =
    only?.declaration.dotDotDotToken && isPack && splitsPacks && !sources.some(ts.isSpreadElement)
      ? elementsOfPack(checker, type)
      : undefined;
  if (elements?.length === sources.length) {
    return sources.map((value, index) => ({
      type: elements[index]?.type ?? type,
      node: value,
      origin: { value, rest: [] },
    }));
  }
  if (!first) return [{ type, node: headOf(call), isPack }];
  const origin =
    only && !only.declaration.dotDotDotToken && call.arguments.includes(first)
      ? { value: first, rest: [] }
      : undefined;
  return [{ type, node: first, isPack, origin, sources: sources.length > 1 ? sources : undefined }];
}
