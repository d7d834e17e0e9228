import { type Path, typesAt } from "../compiler/paths.js";
import { annotationOf, bareNameOf, mentions, typeParametersOf } from "../compiler/syntax/declarations.js";
import { parametersOf } from "../compiler/syntax/functions.js";
import { contains } from "../compiler/syntax/walk.js";
import { constituentsOf, isShapeless } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import type { Site } from "../policy/model.js";

/**
 * Whether a call still compiles once the part of `value` at `path` is a `result`, or else a new array or object. Its parameter
 * has to take that, and the type of the call must not depend on it.
 */
export function acceptsConversion(
  checker: Checker,
  { use: { call } }: Site,
  value: ts.Expression,
  path: Path,
  result: ts.Type | undefined,
): boolean {
  const overload = call?.overload;
  const parameters = overload ? parametersOf(overload) : [];
  const index = call?.arguments.findIndex((argument) => contains(argument, value)) ?? -1;
  const name = parameters[index] && bareNameOf(annotationOf(parameters[index]));
  const isConstructor = overload !== undefined && ts.isConstructorDeclaration(overload);
  const generic =
    overload &&
    typeParametersOf(isConstructor ? overload.parent : overload).find((each) => each.name.text === name);
  const isOpen = (declared: ts.Type): boolean =>
    constituentsOf(checker, declared).some((each) => isShapeless(checker, each));
  // `object` takes any object, and no string.
  const takesResult = (declared: ts.Type): boolean =>
    isOpen(declared) && (!result || checker.isTypeAssignableTo(result, declared));
  const isOpenAtPath = (declared: ts.Type | undefined): boolean =>
    declared !== undefined &&
    ((path.length > 0 && isOpen(declared)) || typesAt(checker, declared, path).some(takesResult));
  if (!generic || name === undefined) return isOpenAtPath(checker.getContextualType(value));
  const isFree =
    (!generic.constraint ||
      (call.arguments[index] === value && isOpenAtPath(checker.getTypeFromTypeNode(generic.constraint)))) &&
    !call.node.typeArguments &&
    parameters.slice(0, call.arguments.length).filter((each) => mentions(annotationOf(each), [name]))
      .length === 1;
  const { parent } = call.node;
  const resultIsUnused = ts.isExpressionStatement(
    ts.isAwaitExpression(parent) || ts.isVoidExpression(parent) ? parent.parent : parent,
  );
  return isFree && (resultIsUnused || (overload.type !== undefined && !mentions(overload.type, [name])));
}
