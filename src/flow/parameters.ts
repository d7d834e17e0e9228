import { memoize, remember, toList } from "../collections.js";
import { type Path, type Step, typesAt } from "../compiler/paths.js";
import { annotationOf } from "../compiler/syntax/declarations.js";
import { accessOn, dottedNameOf } from "../compiler/syntax/expressions.js";
import { alwaysExits, type FunctionWithBody, isFunctionLiteral } from "../compiler/syntax/functions.js";
import { isWrittenAsPrimitive } from "../compiler/syntax/literals.js";
import { type Binding, bindingOf } from "../compiler/syntax/scopes.js";
import { contains, descendants, hasDescendant } from "../compiler/syntax/walk.js";
import { genericOf, isShapeless, isUnresolved, reachableTypes, typeArgumentsOf } from "../compiler/types.js";
import { type Checker, isObjectType, ts } from "../compiler/typescript.js";
import { provenanceOf } from "./carriers.js";
import { evaluateTest, type Guard, guardsOf } from "./guards.js";
import { originsOf, visitParts } from "./origins.js";
import { pathOfElement, typesOfValue } from "./value.js";

/** A parameter, or a part of one, that has no useful type, and how it is packed into another value. */
export interface LooseFlow {
  parameter: ts.ParameterDeclaration;
  /** The way from the parameter to the part. */
  part: Path;
  /** The expression nearest to the value that reads it. */
  reference: ts.Expression;
  within: Path;
  replaced?: readonly string[];
  /** The parameter, and the variables that the value passed through. */
  bindings: Binding[];
}

/** `unknown`, `any` or `object`, or an array or record of them. */
function isLooseType(checker: Checker, root: ts.Type): boolean {
  const partsOf = (type: ts.Type): readonly ts.Type[] => {
    if (type.isUnion()) return type.types;
    return checker.isArrayType(type)
      ? typeArgumentsOf(checker, type)
      : toList(
          isObjectType(type) && !genericOf(type).isClassOrInterface() ? type.getStringIndexType() : undefined,
        );
  };
  return reachableTypes(checker, root, partsOf).some(
    (type) => isShapeless(checker, type) && !isUnresolved(checker, type),
  );
}

/** A parameter that is `any` only because nothing types it was not meant to take anything. */
function isTyped(checker: Checker, parameter: ts.ParameterDeclaration): boolean {
  const { parent: fn } = parameter;
  return (
    annotationOf(parameter) !== undefined ||
    (isFunctionLiteral(fn) && checker.getContextualType(fn) !== undefined)
  );
}

const flows = memoize<Checker, Map<ts.Node, LooseFlow[]>>(() => new Map());

export function looseFlowsInto(checker: Checker, value: ts.Expression): readonly LooseFlow[] {
  return remember(flows(checker), value, () => {
    const found: LooseFlow[] = [];
    const bindings = new Set<Binding>();
    visitParts(checker, value, ({ node, path, within, replaced, frame }, sources) => {
      if (frame !== undefined || isWrittenAsPrimitive(node)) return false;
      // A cast to a real type is believed, and that type is judged in the helper.
      if (
        ts.isAssertionExpression(node) &&
        !typesOfValue(checker, { node, path }).some((type) => isLooseType(checker, type))
      )
        return false;
      const binding = bindingOf(node);
      if (!binding) return true;
      bindings.add(binding);
      const steps: Step[] = [];
      let parameter = binding;
      for (; ts.isBindingElement(parameter) && !parameter.dotDotDotToken; parameter = parameter.parent.parent)
        steps.unshift(...pathOfElement(parameter));
      const isLoose =
        ts.isParameter(parameter) &&
        contains(parameter.parent, value) &&
        sources().isOpen &&
        isTyped(checker, parameter);
      if (
        !isLoose ||
        !typesAt(checker, checker.getTypeAtLocation(binding.name), path).some((type) =>
          isLooseType(checker, type),
        )
      )
        return true;
      const reference = path.reduce((inner) => accessOn(inner) ?? inner, node);
      found.push({
        parameter: parameter as ts.ParameterDeclaration,
        part: [...steps, ...path],
        reference,
        within,
        replaced,
        bindings: [],
      });
      return false;
    });
    return found.map((flow) => ({ ...flow, bindings: [...bindings] }));
  });
}

/** The tests by which a helper picks whether a value gets to a site. Each call's arguments decide them. */
export interface Branching {
  fn: FunctionWithBody;
  /** How the helper writes the value. */
  subject: string | undefined;
  guards: readonly Guard[];
}

/** A test of another parameter matters only if the value has another way to go, as in `write ? write(x) : stringify(x)`. */
export function branchingTo(
  site: ts.Node,
  fn: FunctionWithBody,
  reference: ts.Expression | undefined,
): Branching {
  const subject = reference && dottedNameOf(reference);
  const isSubject = (node: ts.Node): boolean =>
    subject !== undefined && ts.isExpression(node) && dottedNameOf(node) === subject;
  const readsParameter = (test: ts.Expression): boolean =>
    [...provenanceOf(descendants(test, ts.isIdentifier), []).bindings].some(
      (each) => ts.findAncestor(each, ts.isParameter)?.parent === fn,
    );
  const hasOtherWay = (test: ts.Expression): boolean => {
    const choice =
      ts.findAncestor(test, (each) => ts.isIfStatement(each) || ts.isConditionalExpression(each)) ?? fn;
    const scope =
      ts.isIfStatement(choice) && !choice.elseStatement && alwaysExits(choice.thenStatement)
        ? choice.parent
        : choice;
    return hasDescendant(scope, (node) => node.pos >= test.end && isSubject(node) && !contains(site, node));
  };
  const guards = guardsOf(site).filter(
    ({ test }) =>
      contains(fn, test) && (hasDescendant(test, isSubject) || (readsParameter(test) && hasOtherWay(test))),
  );
  return { fn, subject, guards };
}

/** Whether a value of one type is known to get to the site in a call. */
export function reachesSite(
  checker: Checker,
  { fn, subject, guards }: Branching,
  call: ts.Node,
  type: ts.Type,
): boolean {
  const frame = ts.isCallOrNewExpression(call) ? { call, fn, outer: undefined } : undefined;
  const typesOf = (node: ts.Expression): ts.Type[] => {
    if (subject !== undefined && dottedNameOf(node) === subject) return [type];
    const origins = [...originsOf(checker, { node, path: [], frame })];
    return origins.length > 0
      ? origins.flatMap((each) => typesOfValue(checker, each))
      : [checker.getUndefinedType()];
  };
  return guards.every(({ test, holds }) => evaluateTest(checker, test, typesOf) === holds);
}

export function isAboutSubject({ subject }: Branching, { test }: Guard): boolean {
  return (
    subject !== undefined &&
    hasDescendant(test, (node) => ts.isExpression(node) && dottedNameOf(node) === subject)
  );
}
