import { createRecursion } from "../budget.js";
import { distinct } from "../collections.js";
import { isClassInstance } from "../compiler/ancestors.js";
import { familyOf } from "../compiler/platform.js";
import { annotationOf, typeParameterNamesOf } from "../compiler/syntax/declarations.js";
import {
  asMethodCall,
  callTaking,
  dottedNameOf,
  isBinary,
  isCallOf,
  methodCallOn,
  unwrap,
  wrapped,
} from "../compiler/syntax/expressions.js";
import {
  type FunctionLiteral,
  functionReturning,
  type FunctionWithBody,
  isFunctionLiteral,
} from "../compiler/syntax/functions.js";
import { type Binding, bindingOf, isConstant, referencesTo } from "../compiler/syntax/scopes.js";
import { awaited, constituentsOf, parameterTypesOf } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import { treatmentBefore } from "./inspection.js";
import { enclosingValueOf } from "./uses.js";

/** The type that code gives to a value which has none. */
export interface Claim {
  /** The expression that has the claimed type. */
  value: ts.Expression;
  /** The type as it is written, if it is written for this value alone. */
  written?: ts.TypeNode;
  /** The function whose parameter claims the type, as in `.then(setLoan)`. */
  taker?: ts.Expression;
  /** What it is merged into, as in `Object.assign(settings, parsed)`. */
  target?: ts.Expression;
}

/** A value is followed through this many variables. */
const following = createRecursion();

function isLoose(type: ts.TypeNode): boolean {
  return type.kind === ts.SyntaxKind.AnyKeyword || type.kind === ts.SyntaxKind.UnknownKeyword;
}

/** The expression that hands on the same value. */
function outerOf(value: ts.Expression): ts.Expression | undefined {
  const { parent } = value;
  if (ts.isAssertionExpression(parent) && !isLoose(parent.type)) return undefined;
  if (ts.isSpreadAssignment(parent)) return parent.parent;
  if (isCallOf(parent, "Object.assign") && parent.arguments.indexOf(value) > 0) return parent;
  // `fetch(url).then((response) => response.json())` is a promise of the same value.
  const callback = functionReturning(value);
  const taker = callback && isFunctionLiteral(callback) && !callback.type ? callTaking(callback) : undefined;
  return taker && asMethodCall(taker)?.method === "then" && !taker.typeArguments
    ? taker
    : enclosingValueOf(value);
}

function claimsThrough(binding: Binding): Claim[] {
  return following(binding, [], () => referencesTo(binding).flatMap((each) => claimsOn(each)));
}

/** `(state) => ({ ...state, ...parsed })` gives what it took. */
function isUpdater(fn: FunctionLiteral, result: ts.Expression): boolean {
  const literal = unwrap(result);
  return (
    callTaking(fn) !== undefined &&
    ts.isObjectLiteralExpression(literal) &&
    literal.properties.some(
      (each) => ts.isSpreadAssignment(each) && bindingOf(each.expression)?.parent === fn,
    )
  );
}

/** Where a value is given a type: by a cast, an annotation, a return type or a parameter. Syntax alone tells. */
export function claimsOn(expression: ts.Expression): Claim[] {
  const value = wrapped(expression);
  const { parent } = value;
  const outer = outerOf(value);
  if (outer) return claimsOn(outer);
  if (ts.isAssertionExpression(parent)) return [{ value: parent, written: parent.type }];
  const [target] =
    ts.isExpressionStatement(parent) && isCallOf(value, "Object.assign") ? value.arguments : [];
  if (target) return [{ value, target }];
  if (ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent)) {
    const written = annotationOf(parent);
    if (written && !isLoose(written)) return [{ value, written }];
    if (!isConstant(parent)) return [];
    const references = referencesTo(parent);
    // A value that is tested or changed first is no longer just what came in.
    const isUntouched = treatmentBefore(references.at(-1) ?? parent, [parent]) !== "inspected";
    return isUntouched ? claimsThrough(parent) : [];
  }
  const fn = functionReturning(value);
  // A callback's result is claimed by the type argument of what takes it, as in `useState<Loan>(() => …)`.
  if (fn)
    return (
      fn.type
        ? !functionHandingOn(value)
        : isFunctionLiteral(fn) && (callTaking(fn)?.typeArguments ?? isUpdater(fn, value))
    )
      ? [{ value }]
      : [];
  const next = methodCallOn(value);
  const [callback] = next?.method === "then" ? next.call.arguments : [];
  const parameter = callback && isFunctionLiteral(callback) ? callback.parameters[0] : undefined;
  if (parameter?.type) return [{ value, written: parameter.type }];
  if (parameter) return claimsThrough(parameter);
  if (callback && dottedNameOf(callback) !== undefined) return [{ value, taker: callback }];
  // A variable that is used again for another value claims nothing by the type that it had from the first.
  const isReused = (target: ts.Expression): boolean => {
    const binding = bindingOf(target);
    return binding?.initializer !== undefined && !annotationOf(binding);
  };
  const isAssigned = isBinary(parent, "=", "??=", "||=") && parent.right === value && !isReused(parent.left);
  const isPacked = ts.isPropertyAssignment(parent) && claimsOn(parent.parent).length > 0;
  return isAssigned || isPacked || callTaking(value) ? [{ value }] : [];
}

/** The function that returns an untyped value as it is, and so leaves the claim to its callers. */
export function functionHandingOn(expression: ts.Expression): FunctionWithBody | undefined {
  const value = wrapped(expression);
  const outer = outerOf(value);
  const fn = outer ? functionHandingOn(outer) : functionReturning(value);
  return fn && !outer && fn.type && !returnsUntyped(fn) ? undefined : fn;
}

export function claimedTypeOf(
  checker: Checker,
  { value, written, taker, target }: Claim,
): ts.Type | undefined {
  // The target keeps its class and its methods.
  const merged = target && checker.getTypeAtLocation(target);
  if (merged) return isClassInstance(checker, merged) || merged.isTypeParameter() ? undefined : merged;
  if (taker) {
    const [signature, ...overloads] = checker.getTypeAtLocation(taker).getCallSignatures();
    return signature && overloads.length === 0 ? parameterTypesOf(checker, signature)[0] : undefined;
  }
  const type = written ? checker.getTypeFromTypeNode(written) : checker.getContextualType(value);
  // An `async` function is expected to return `T | PromiseLike<T>`.
  const [settled, ...others] =
    type && !written
      ? distinct(
          constituentsOf(checker, type).flatMap((each) =>
            familyOf(checker, each) === "promise" ? awaited(checker, each) : [],
          ),
        )
      : [];
  return settled && others.length === 0 ? settled : type && awaited(checker, type);
}

export function returnsUntyped(fn: FunctionWithBody): boolean {
  return fn.type
    ? /^(Promise<)?(any|unknown)>?$/.test(fn.type.getText())
    : typeParameterNamesOf(fn).length === 0;
}
