import { memoize, remember, toList } from "../collections.js";
import { type Path, type Step, typesAt } from "../compiler/paths.js";
import { annotationOf } from "../compiler/syntax/declarations.js";
import { accessOn, dottedNameOf, keyOf, uncast } from "../compiler/syntax/expressions.js";
import {
  alwaysExits,
  type FunctionWithBody,
  hasBody,
  isFunctionLiteral,
} from "../compiler/syntax/functions.js";
import { isWrittenAsPrimitive } from "../compiler/syntax/literals.js";
import { type Binding, bindingOf, isReassigned } from "../compiler/syntax/scopes.js";
import { contains, descendants, hasDescendant } from "../compiler/syntax/walk.js";
import {
  constrainedTypeOf,
  genericOf,
  isShapeless,
  isUnresolved,
  reachableTypes,
  typeArgumentsOf,
} from "../compiler/types.js";
import { type Checker, isObjectType, ts } from "../compiler/typescript.js";
import { provenanceOf } from "./carriers.js";
import { isPassed } from "./evaluate-guards.js";
import { type Guard, guardsOf } from "./guards.js";
import { originsOf, visitParts } from "./origins.js";
import { pathOfElement, typesOfValue, type Value } from "./value.js";

/** A parameter, or a part of one, that has no useful type, and how it is packed into another value. */
export interface LooseFlow {
  parameter: ts.ParameterDeclaration;
  /** The way from the parameter to the part. */
  part: Path;
  /** Where the value reads it, and so where narrowing shows. */
  read: Value;
  within: Path;
  replaced?: readonly string[];
  /** The parameter, and the variables that the value passed through. */
  bindings: Binding[];
}

/** `unknown`, `any` or `object`, or an array or record of them. */
export function isLooseType(checker: Checker, root: ts.Type): boolean {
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

/** A function that is typed by `type Save = <T>(value: T) => void` has no type parameter of its own to inherit on. */
function declaredTypeOf(checker: Checker, binding: Binding, parameter: ts.ParameterDeclaration): ts.Type {
  const type = checker.getTypeAtLocation(binding.name);
  const owner = type.isTypeParameter() ? type.getSymbol()?.getDeclarations()?.[0]?.parent : undefined;
  return owner && ts.isFunctionLike(owner) && !hasBody(owner) && !annotationOf(parameter)
    ? constrainedTypeOf(checker, type)
    : type;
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
    const firstReads = new Map<Path, Value>();
    visitParts(checker, value, ({ node, path, within, replaced, frame }, sources) => {
      const firstRead = remember(firstReads, within, () => ({ node, path }));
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
      for (; ts.isBindingElement(parameter); parameter = parameter.parent.parent)
        steps.unshift(...pathOfElement(parameter));
      const pattern = ts.isBindingElement(binding) && binding.dotDotDotToken ? binding.parent : undefined;
      if (pattern && ts.isArrayBindingPattern(pattern)) return true;
      // `{ url, ...rest }` leaves `url` behind, as a spread does what is written after it.
      const takenOut = pattern?.elements.flatMap((each) =>
        each === binding ? [] : toList(keyOf(each.propertyName ?? each.name)),
      );
      if (
        !ts.isParameter(parameter) ||
        !contains(parameter.parent, value) ||
        !sources().isOpen ||
        !isTyped(checker, parameter) ||
        !typesAt(checker, declaredTypeOf(checker, binding, parameter), path).some((type) =>
          isLooseType(checker, type),
        )
      )
        return true;
      // The part may be read by a pattern or a spread, and not by `a.b`.
      const access = path.reduce<ts.Expression | undefined>((inner) => inner && accessOn(inner), node);
      const read = access ? { node: access, path: [] } : firstRead;
      found.push({
        parameter,
        part: [...steps, ...path],
        read,
        within,
        replaced: takenOut && path.length === 0 ? [...takenOut, ...(replaced ?? [])] : replaced,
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
  /** One that `isDecisive` has to be seen to let the value through. Any other only must not be seen to stop it. */
  guards: readonly (Guard & { isDecisive: boolean })[];
}

/** A test of another parameter is decisive only if the value has another way to go, as in `write ? write(x) : stringify(x)`. */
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
      ts.findAncestor(
        test,
        (each) => ts.isIfStatement(each) || ts.isConditionalExpression(each) || ts.isSwitchStatement(each),
      ) ?? fn;
    const isOneArmed = ts.isIfStatement(choice) && !choice.elseStatement;
    const scope = isOneArmed && alwaysExits(choice.thenStatement) ? choice.parent : choice;
    // In `let text = body; if (isJson) text = stringify(body)`, the other way comes first.
    const isKept = (node: ts.Node): boolean =>
      ts.isVariableDeclaration(node) &&
      isReassigned(node) &&
      toList(node.initializer).map(uncast).some(isSubject);
    return (
      hasDescendant(scope, (node) => node.pos >= test.end && isSubject(node) && !contains(site, node)) ||
      (isOneArmed && hasDescendant(fn, isKept))
    );
  };
  // The value may be tested on its way into the site, as in `stringify(isMap(body) ? [...body] : body)`.
  const guards = guardsOf(reference && contains(site, reference) ? reference : site)
    .filter(({ test }) => contains(fn, test) && (hasDescendant(test, isSubject) || readsParameter(test)))
    .map((guard) => ({
      ...guard,
      isDecisive: hasDescendant(guard.test, isSubject) || hasOtherWay(guard.test),
    }));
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
  return guards.every((guard) => isPassed(checker, guard, typesOf) ?? !guard.isDecisive);
}

export function isAboutSubject({ subject }: Branching, { test }: Guard): boolean {
  return (
    subject !== undefined &&
    hasDescendant(test, (node) => ts.isExpression(node) && dottedNameOf(node) === subject)
  );
}
