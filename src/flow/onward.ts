import { LIMITS, spend } from "../budget.js";
import { remember } from "../collections.js";
import { invocationsNamed } from "../compiler/mentions.js";
import { ELEMENT, type Path } from "../compiler/paths.js";
import type { Project } from "../compiler/project.js";
import { resolveFunction } from "../compiler/symbols.js";
import { hasModifier, holderOf, nameOf, typeParameterNamesOf } from "../compiler/syntax/declarations.js";
import {
  type Access,
  accessOn,
  alternativesOf,
  asMethodCall,
  callTaking,
  isAccess,
  isBinary,
  isCallOf,
  keyOf,
  lastNameOf,
  type MethodCall,
  methodCallOn,
  nameNodeOf,
  propertyIn,
  rootOf,
  unwrap,
  wrapped,
} from "../compiler/syntax/expressions.js";
import {
  enclosingFunction,
  functionReturning,
  type FunctionWithBody,
  isFunctionLiteral,
  parametersOf,
} from "../compiler/syntax/functions.js";
import { calledNameOf } from "../compiler/syntax/invocations.js";
import { type Binding, bindingOf, isWritten, referencesTo } from "../compiler/syntax/scopes.js";
import { descendants, hasDescendant } from "../compiler/syntax/walk.js";
import { ts } from "../compiler/typescript.js";
import { isLooseParameter } from "./carriers.js";
import { isLogging } from "./logs.js";
import {
  GIVES_ELEMENT,
  KEEPS_ARGUMENT,
  KEEPS_VALUE,
  MAY_REBUILD,
  pathAfter,
  TAKES_ELEMENTS,
} from "./steps.js";

/** Where a part of a value goes. */
export interface ValueUses {
  /** The expressions that are the part itself. */
  reads: ts.Expression[];
  /** Whether code puts something else in its place. */
  isOverwritten: boolean;
  /** Whether it is handed to what may rebuild it. */
  mayBeRebuilt: boolean;
  /** Whether the value is returned, stored or handed to code that is not visible. */
  leaves: boolean;
}

class Follower {
  readonly journey: ValueUses = { reads: [], isOverwritten: false, mayBeRebuilt: false, leaves: false };

  private readonly seen = new Map<ts.Node, Set<number>>();

  constructor(private readonly project: Project) {}

  follow(expression: ts.Expression, path: Path): void {
    const node = wrapped(expression);
    const lengths = remember(this.seen, node, () => new Set<number>());
    // A function that calls itself can wrap a value without end.
    if (lengths.has(path.length) || lengths.size >= LIMITS.nestings) return;
    spend();
    lengths.add(path.length);
    const { parent } = node;
    if (isWritten(node) && isAccess(unwrap(node))) this.journey.isOverwritten = true;
    else if (
      ts.isAwaitExpression(parent) ||
      ts.isAssertionExpression(parent) ||
      alternativesOf(parent).includes(node)
    )
      this.follow(parent as ts.Expression, path);
    else if (ts.isVariableDeclaration(parent)) this.bind(parent.name, path);
    else if (isBinary(parent, "=") && parent.right === node && isAccess(parent.left))
      this.followStored(parent.left, path);
    else {
      if (path.length === 0) this.journey.reads.push(node);
      this.followUse(node, path);
    }
  }

  private followUse(node: ts.Expression, path: Path): void {
    const { parent } = node;
    const [step, ...rest] = path;
    const [method, access, call, fn] = [
      methodCallOn(node),
      accessOn(node),
      callTaking(node),
      functionReturning(node),
    ];
    if (method) this.followMethod(method, path);
    else if (access) {
      const inner = pathAfter(
        path,
        ts.isElementAccessExpression(access) && !nameNodeOf(access) ? undefined : lastNameOf(access),
      );
      if (inner) this.follow(access, inner);
    } else if (call) this.followArgument(call, node, path);
    else if (fn) this.followResult(fn, path);
    else if (ts.isForOfStatement(parent) && ts.isVariableDeclarationList(parent.initializer)) {
      for (const { name } of step && step.kind !== "property" ? parent.initializer.declarations : [])
        this.bind(name, rest);
    } else if (ts.isSpreadAssignment(parent)) {
      const overrides = parent.parent.properties.some(
        (each) => each.pos > parent.pos && step?.kind === "property" && keyOf(each.name) === step.name,
      );
      if (overrides) this.journey.isOverwritten = true;
      else this.follow(parent.parent, path);
    } else if (ts.isSpreadElement(parent) && ts.isArrayLiteralExpression(parent.parent))
      this.follow(parent.parent, path);
    else if (isBinary(parent, "=", "??=", "||=") && parent.right === node) {
      const binding = bindingOf(parent.left);
      if (binding) this.bind(binding.name, path);
      else this.journey.leaves = true;
    } else
      this.journey.leaves ||=
        ts.isObjectLiteralElement(parent) ||
        ts.isArrayLiteralExpression(parent) ||
        ts.isJsxExpression(parent) ||
        ts.isJsxSpreadAttribute(parent) ||
        ts.isPropertyDeclaration(parent) ||
        ts.isExportAssignment(parent) ||
        ts.isExportSpecifier(parent) ||
        ts.isYieldExpression(parent);
  }

  /** What is stored in a member is read again through the same text, as in `this.loan.due`. */
  private followStored(target: Access, path: Path): void {
    this.journey.leaves = true;
    const isField = rootOf(target).kind === ts.SyntaxKind.ThisKeyword;
    const scope =
      (isField ? ts.findAncestor(target, ts.isClassLike) : enclosingFunction(target)) ??
      target.getSourceFile();
    for (const each of descendants(scope, isAccess))
      if ((isField || each.pos >= target.end) && each.getText() === target.getText() && !isWritten(each))
        this.follow(each, path);
  }

  bind(name: ts.BindingName | undefined, path: Path): void {
    if (name && ts.isIdentifier(name)) {
      const binding = name.parent as Binding;
      this.journey.leaves ||= hasModifier(binding, ts.ModifierFlags.Export);
      for (const reference of referencesTo(binding)) if (!isWritten(reference)) this.follow(reference, path);
      return;
    }
    for (const [index, element] of name?.elements.entries() ?? []) {
      if (!name || !ts.isBindingElement(element)) continue;
      const key = ts.isArrayBindingPattern(name)
        ? String(index)
        : keyOf(element.propertyName ?? element.name);
      const inner = element.dotDotDotToken ? path : pathAfter(path, key);
      if (inner) this.bind(element.name, inner);
    }
  }

  private functionOf(callee: ts.Node): FunctionWithBody | undefined {
    return resolveFunction(this.project.checker, callee);
  }

  private enter(
    callee: ts.Node | undefined,
    indexes: readonly number[],
    path: Path,
  ): FunctionWithBody | undefined {
    const fn = callee && this.functionOf(callee);
    for (const index of fn ? indexes : []) this.bind(fn && parametersOf(fn)[index]?.name, path);
    return fn;
  }

  private followMethod({ call, method }: MethodCall, path: Path): void {
    const [step, ...rest] = path;
    const [first] = call.arguments;
    const isList = step !== undefined && step.kind !== "property";
    if (isList && TAKES_ELEMENTS.test(method))
      this.enter(first, method === "reduce" ? [1] : /sort/i.test(method) ? [0, 1] : [0], rest);
    if (isList && GIVES_ELEMENT.test(method)) this.follow(call, rest);
    if (method === "then" || method === "subscribe") {
      const handler = first && ts.isObjectLiteralExpression(first) ? propertyIn(first, "next") : first;
      const fn = this.enter(handler, [0], path);
      this.journey.leaves ||= !fn;
    }
    const operators = method === "pipe" ? call.arguments.filter(ts.isCallExpression) : [];
    for (const operator of operators) this.enter(operator.arguments[0], [0], path);
    if (KEEPS_VALUE.test(method) && !operators.some((each) => /map$/i.test(calledNameOf(each) ?? "")))
      this.follow(call, path);
  }

  private followArgument(call: ts.CallExpression | ts.NewExpression, node: ts.Expression, path: Path): void {
    const name = calledNameOf(call) ?? "";
    const [step, ...rest] = path;
    if (KEEPS_ARGUMENT.test(name)) this.follow(call, path);
    else if (isCallOf(call, "Object.values") && step?.kind === "entry") this.follow(call, [ELEMENT, ...rest]);
    else if (!isCallOf(call, "JSON.stringify") && !isLogging(call)) {
      const fn = this.enter(call.expression, [call.arguments?.indexOf(node) ?? -1], path);
      const isLoose = !fn || typeParameterNamesOf(fn).length > 0 || fn.parameters.some(isLooseParameter);
      const constructs =
        ts.isNewExpression(call) ||
        name === "BigInt" ||
        (isCallOf(call, "Object.assign") && call.arguments.some(ts.isNewExpression));
      this.journey.mayBeRebuilt ||=
        (constructs && (path.length === 0 || !fn)) ||
        (isLoose && (MAY_REBUILD.test(name) || (fn !== undefined && hasDescendant(fn, ts.isNewExpression))));
      this.journey.leaves ||= !fn;
    }
  }

  private followResult(fn: FunctionWithBody, path: Path): void {
    const taker = isFunctionLiteral(fn) ? callTaking(fn) : undefined;
    const method = taker && asMethodCall(taker)?.method;
    if (taker && (method === "then" || method === "map")) {
      this.follow(taker, method === "map" ? [ELEMENT, ...path] : path);
      return;
    }
    this.journey.leaves = true;
    const name = nameOf(holderOf(fn) ?? fn) ?? "";
    const calls = invocationsNamed(this.project.program, name).filter(ts.isCallExpression);
    for (const call of calls) if (this.functionOf(call.expression) === fn) this.follow(call, path);
  }
}

/** Follows a part of a value from an expression, or from a variable or a destructured part of one, to where it is read. */
export function usesOfValue(
  project: Project,
  start: ts.Expression | ts.BindingElement,
  path: Path,
): ValueUses {
  const follower = new Follower(project);
  if (ts.isBindingElement(start)) follower.bind(start.name, path);
  else follower.follow(start, path);
  return follower.journey;
}
