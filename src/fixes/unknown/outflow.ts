import { spend } from "../../budget.js";
import { standardOwnersOf } from "../../compiler/containers.js";
import type { Project } from "../../compiler/project.js";
import { annotationOf, holderOf } from "../../compiler/syntax/declarations.js";
import {
  accessOn,
  alternativesOf,
  asMethodCall,
  callTaking,
  isBinary,
  isCallOf,
  methodCallOn,
  unwrap,
  wrapped,
} from "../../compiler/syntax/expressions.js";
import {
  functionReturning,
  type FunctionWithBody,
  isFunctionLiteral,
} from "../../compiler/syntax/functions.js";
import { isAnyOrUnknown, isCallable, isShapeless, nonNullishConstituentsOf } from "../../compiler/types.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import { referencesInProject } from "../references.js";
import {
  declaredExpectationOf,
  isAny,
  isBoundElsewhere,
  isFreshValue,
  literalAround,
  mentionsAny,
  takesAnyValue,
} from "./places.js";

/** Generic functions that hand on what they are given, and ask nothing of its elements. */
const HANDING_ON = [
  "Object.keys",
  "Object.values",
  "Object.entries",
  "Object.assign",
  "Object.freeze",
  "Array.from",
  "Promise.all",
  "Promise.race",
  "Promise.resolve",
  "Promise.allSettled",
];
const MAPS_RESULTS = /^(map|flatMap|then|catch)$/;
const TESTS_RESULTS = /^(forEach|filter|find|findIndex|some|every|finally)$/;

/** Follows values whose `any` becomes `unknown`, to see that every place which they reach still compiles. */
export class Outflow {
  private readonly seen = new Set<ts.Node>();
  private readonly checker: Checker;

  constructor(
    private readonly project: Project,
    /** Whether the changed containers take all that they took before. */
    private readonly isWidening: boolean,
  ) {
    this.checker = project.checker;
  }

  /** The uses of a variable, of each part of a destructured one, or of a member. */
  fromDeclaration(declaration: ts.NamedDeclaration): boolean {
    const { checker } = this;
    const { name } = declaration;
    const type = name && checker.getTypeAtLocation(name);
    if (!type || !mentionsAny(checker, type)) return type !== undefined;
    if (ts.isObjectBindingPattern(name) || ts.isArrayBindingPattern(name))
      return (
        !isAny(checker, type) &&
        name.elements.every((each) => !ts.isBindingElement(each) || this.fromDeclaration(each))
      );
    return referencesInProject(this.project, declaration)?.every((each) => this.from(each)) ?? false;
  }

  /** The places that a function's result goes to. */
  fromResult(fn: FunctionWithBody): boolean {
    const taker = isFunctionLiteral(fn) ? callTaking(fn) : undefined;
    const method = taker && asMethodCall(taker);
    if (method && !method.call.typeArguments && standardOwnersOf(this.checker, method.access).some(Boolean))
      return (
        TESTS_RESULTS.test(method.method) || (MAPS_RESULTS.test(method.method) && this.from(method.call))
      );
    return callsOf(this.project, fn)?.every((call) => this.from(call)) ?? false;
  }

  /** A call whose type arguments change: its callbacks are given other types, and it may return another. */
  fromCall(call: ts.CallExpression | ts.NewExpression, changed?: ts.Node): boolean {
    const { checker } = this;
    const takes = (argument: ts.Expression): boolean => {
      const value = unwrap(argument);
      if (isFunctionLiteral(value))
        return value.parameters.every((each) =>
          each.type ? isAnyOrUnknown(checker.getTypeFromTypeNode(each.type)) : this.fromDeclaration(each),
        );
      if (this.isWidening)
        return !nonNullishConstituentsOf(checker, checker.getTypeAtLocation(value)).some(isCallable);
      const expected = checker.getContextualType(argument);
      return (
        argument === changed ||
        (expected !== undefined &&
          (isAnyOrUnknown(expected) || !mentionsAny(checker, expected) || isFreshValue(value)))
      );
    };
    return (call.arguments ?? []).every(takes) && this.from(call);
  }

  from(expression: ts.Expression): boolean {
    const { checker } = this;
    const node = wrapped(expression);
    if (this.seen.has(node)) return true;
    spend();
    this.seen.add(node);
    if (ts.isSatisfiesExpression(node)) return false;
    const type = checker.getTypeAtLocation(node);
    const isBare = isAny(checker, type);
    if (!mentionsAny(checker, type) || takesAnyValue(node)) return true;
    const { parent } = node;
    if (ts.isAwaitExpression(parent) || alternativesOf(parent).includes(node) || isBinary(parent, "&&"))
      return this.from(parent as ts.Expression);
    if (ts.isAssertionExpression(parent))
      return isBare || isAnyOrUnknown(checker.getTypeFromTypeNode(parent.type));
    if ((ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent)) && !parent.type)
      return this.fromDeclaration(parent);
    const fn = functionReturning(node);
    if (fn && !fn.type) return this.fromResult(fn);
    return (isBare ? undefined : this.lookedInto(node)) ?? this.handedOver(node, type);
  }

  /** What is taken out of a container; nothing if it is used in another way. */
  private lookedInto(node: ts.Expression): boolean | undefined {
    const { parent } = node;
    const [method, access] = [methodCallOn(node), accessOn(node)];
    if (method)
      return (
        !isAny(this.checker, this.checker.getTypeAtLocation(method.access)) && this.fromCall(method.call)
      );
    if (access) return this.from(access);
    if (ts.isForInStatement(parent) || (isBinary(parent, "in") && parent.right === node)) return true;
    if (ts.isForOfStatement(parent))
      return (
        ts.isVariableDeclarationList(parent.initializer) &&
        parent.initializer.declarations.every((each) => this.fromDeclaration(each))
      );
    const isSpread =
      ts.isSpreadAssignment(parent) ||
      (ts.isSpreadElement(parent) && ts.isArrayLiteralExpression(parent.parent));
    if (isSpread) return this.from(parent.parent);
    const call = callTaking(node);
    return call && isCallOf(call, ...HANDING_ON) && !call.typeArguments
      ? this.fromCall(call, node)
      : undefined;
  }

  private handedOver(node: ts.Expression, type: ts.Type): boolean {
    const { checker } = this;
    const expected = declaredExpectationOf(checker, node);
    if (!expected) {
      const literal = literalAround(node);
      return literal !== undefined && this.from(literal);
    }
    const constituents = nonNullishConstituentsOf(checker, expected);
    const isTaken = (constituent: ts.Type): boolean =>
      !isAnyOrUnknown(constituent) &&
      constituents.some((constituent) => constituent === constituent || isShapeless(checker, constituent));
    return constituents.some(isAnyOrUnknown) || nonNullishConstituentsOf(checker, type).every(isTaken);
  }
}

/** The calls of a function, if it is only ever called, and overrides nothing. */
export function callsOf(
  project: Project,
  fn: FunctionWithBody,
): (ts.CallExpression | ts.NewExpression)[] | undefined {
  const holder = holderOf(fn);
  const isFree =
    holder !== undefined &&
    !ts.isAccessor(fn) &&
    !ts.isObjectLiteralElement(holder) &&
    (holder === fn || !annotationOf(holder)) &&
    !isBoundElsewhere(project.checker, holder);
  const calls = (isFree ? referencesInProject(project, holder) : undefined)?.map((each) => {
    const { parent } = wrapped(each);
    return ts.isCallOrNewExpression(parent) && parent.expression === wrapped(each) ? parent : undefined;
  });
  return calls?.every((each) => each !== undefined) ? calls : undefined;
}
