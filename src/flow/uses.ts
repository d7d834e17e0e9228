import { callsOf } from "../compiler/names/calls.js";
import { ELEMENT, type Path, property } from "../compiler/paths.js";
import type { Project } from "../compiler/project.js";
import { resolveFunction, resolveValue } from "../compiler/symbols.js";
import { hasModifier, nameOf, typeParameterNamesOf } from "../compiler/syntax/declarations.js";
import {
  accessOn,
  alternativesOf,
  callTaking,
  dottedNameOf,
  isAccess,
  isBinary,
  isCallOf,
  type MethodCall,
  methodCallOn,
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
import { usesOf } from "./aliases.js";
import { type Layer, alwaysSets } from "./literals.js";
import { isLogging } from "./logs.js";
import { effectsOf, type Port, valuesAtPort } from "./standard-library.js";
import { createVisitor, isTakenOut, pathAfter, pathOfElement, stepOfAccess, type Value } from "./value.js";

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

/** The members by which clients wrap a body. */
const ENVELOPES = /^(_?data|body)$/;
const MAY_REBUILD = /reviv|hydrat|deserial|convert|transform|normali|^setPrototypeOf$|^from|^plainTo/i;

/** On the way forwards a promise stands for what it settles to. */
const settled = (path: Path): Path => path.filter(({ kind }) => kind !== "awaited");

function pathBelow(path: Path, steps: Path): Path | undefined {
  const [step] = steps;
  return (
    pathAfter(path, steps) ?? (step?.kind === "property" && ENVELOPES.test(step.name) ? path : undefined)
  );
}

/** The expression around a value that has the same value, as a cast or a branch of a conditional does. */
export function enclosingValueOf(node: ts.Expression): ts.Expression | undefined {
  const { parent } = node;
  const isSame =
    ts.isAwaitExpression(parent) ||
    ts.isAssertionExpression(parent) ||
    alternativesOf(parent).includes(node) ||
    (isBinary(parent, "&&") && parent.right === node);
  return isSame ? (parent as ts.Expression) : undefined;
}

/** The one step forwards. Each method gives the values that come of one kind of use. */
class Follower {
  readonly uses: ValueUses = { reads: [], isOverwritten: false, mayBeRebuilt: false, leaves: false };

  constructor(private readonly project: Project) {}

  private leave(): Value[] {
    this.uses.leaves = true;
    return [];
  }

  step({ node, path }: Value): Value[] {
    const { parent } = node;
    const outer = enclosingValueOf(node);
    if (isWritten(node) && isAccess(unwrap(node))) {
      this.uses.isOverwritten = true;
      return [];
    }
    if (outer) return [{ node: outer, path }];
    if (ts.isVariableDeclaration(parent)) return this.bind(parent.name, path);
    if (isBinary(parent, "=", "??=", "||=") && parent.right === node) return this.store(parent.left, path);
    if (path.length === 0) this.uses.reads.push(node);
    const [method, access, call, fn] = [
      methodCallOn(node),
      accessOn(node),
      callTaking(node),
      functionReturning(node),
    ];
    if (method) return this.throughMethod(method, path);
    const inner = access && pathBelow(path, [stepOfAccess(access)]);
    if (access) return inner ? [{ node: access, path: inner }] : [];
    if (call) return this.throughArgument(call, node, path);
    if (fn) return this.throughResult(fn, path);
    return this.throughLiteral(node, path);
  }

  /** A spread, or a source of `Object.assign`, gives the members that no later one replaces, and not the object itself. */
  private throughLayer(whole: ts.Expression, layers: readonly Layer[], own: Layer, path: Path): Value[] {
    const [step] = path;
    const isReplaced =
      step?.kind === "property" &&
      layers.some((each) => each.pos > own.pos && alwaysSets(this.project.checker, each, step.name));
    this.uses.isOverwritten ||= isReplaced;
    return step && !isReplaced ? [{ node: whole, path }] : [];
  }

  private throughLiteral({ parent }: ts.Expression, path: Path): Value[] {
    const [step] = path;
    const inElements = pathAfter(path, [ELEMENT]);
    if (ts.isForOfStatement(parent))
      return inElements && ts.isVariableDeclarationList(parent.initializer)
        ? this.bind(parent.initializer.declarations[0]?.name, inElements)
        : [];
    if (ts.isSpreadElement(parent))
      return step && ts.isArrayLiteralExpression(parent.parent) ? [{ node: parent.parent, path }] : [];
    if (ts.isSpreadAssignment(parent))
      return this.throughLayer(parent.parent, parent.parent.properties, parent, path);
    if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent))
      return [{ node: parent.parent, path: [property(nameOf(parent) ?? ""), ...path] }];
    if (ts.isArrayLiteralExpression(parent)) return [{ node: parent, path: [ELEMENT, ...path] }];
    if (ts.isPropertyDeclaration(parent))
      return [...this.leave(), ...usesOf(parent).flatMap((node) => (isWritten(node) ? [] : { node, path }))];
    const leaves = [
      ts.isJsxExpression,
      ts.isJsxSpreadAttribute,
      ts.isExportAssignment,
      ts.isExportSpecifier,
      ts.isYieldExpression,
    ];
    return leaves.some((test) => test(parent)) ? this.leave() : [];
  }

  /** What is stored in a member is read again through the same text, as in `this.loan.due`. */
  private store(target: ts.Expression, path: Path): Value[] {
    const binding = bindingOf(target);
    if (binding) return this.bind(binding.name, path);
    const isField = rootOf(target).kind === ts.SyntaxKind.ThisKeyword;
    const scope =
      (isField ? ts.findAncestor(target, ts.isClassLike) : enclosingFunction(target)) ??
      target.getSourceFile();
    const reads = descendants(scope, isAccess).filter(
      (each) =>
        (isField || each.pos >= target.end) && each.getText() === target.getText() && !isWritten(each),
    );
    return [...this.leave(), ...reads.map((node) => ({ node, path }))];
  }

  bind(name: ts.BindingName | undefined, path: Path): Value[] {
    if (!name) return [];
    if (ts.isIdentifier(name)) {
      const binding = name.parent as Binding;
      this.uses.leaves ||= hasModifier(binding, ts.ModifierFlags.Export);
      return referencesTo(binding).flatMap((node) => (isWritten(node) ? [] : { node, path }));
    }
    return [...name.elements].filter(ts.isBindingElement).flatMap((element) => {
      const inner = isTakenOut(element, path) ? undefined : pathBelow(path, pathOfElement(element));
      return inner ? this.bind(element.name, inner) : [];
    });
  }

  private enter(callee: ts.Node | undefined, index: number, path: Path): Value[] {
    const handler = callee && ts.isObjectLiteralExpression(callee) ? propertyIn(callee, "next") : callee;
    const fn = handler && resolveFunction(this.project.checker, handler);
    return fn ? this.bind(parametersOf(fn)[index]?.name, path) : this.leave();
  }

  /** Where a function of the table puts what comes in through one of its ports. */
  private transfer(
    call: ts.CallExpression | ts.NewExpression,
    isIt: (port: Port) => boolean,
    path: Path,
  ): Value[] | undefined {
    const transfers = effectsOf(this.project.checker, call)?.transfers.filter(({ from }) => isIt(from));
    if (!transfers?.length) return undefined;
    return transfers.flatMap(({ from, to }) => {
      const rest = pathAfter(path, settled(from.path));
      const inner = rest && [...settled(to.path), ...rest];
      if (!inner) return [];
      return valuesAtPort(call, to).flatMap(({ node }) =>
        typeof to.callback === "number"
          ? this.enter(node, to.callback, inner)
          : to.of === "this"
            ? this.store(node, inner)
            : { node, path: inner },
      );
    });
  }

  private throughMethod({ call, method }: MethodCall, path: Path): Value[] {
    if (method !== "pipe") return this.transfer(call, ({ of }) => of === "this", path) ?? [];
    const operators = call.arguments.filter(ts.isCallExpression);
    const isMapped = operators.some((each) => /map$/i.test(calledNameOf(each) ?? ""));
    const callbacks = operators
      .flatMap((each) => each.arguments.slice(0, 1))
      .filter((each) => resolveFunction(this.project.checker, each));
    return [
      ...callbacks.flatMap((each) => this.enter(each, 0, path)),
      ...(isMapped ? [] : [{ node: call, path }]),
    ];
  }

  private throughArgument(
    call: ts.CallExpression | ts.NewExpression,
    node: ts.Expression,
    path: Path,
  ): Value[] {
    const index = call.arguments?.indexOf(node) ?? -1;
    const name = calledNameOf(call) ?? "";
    const [target] = isCallOf(call, "Object.assign")
      ? call.arguments.map((each) => resolveValue(this.project.checker, each))
      : [];
    const getsClass =
      index > 0 && target !== undefined && (ts.isNewExpression(target) || isCallOf(target, "Object.create"));
    const [first] = index > 0 && target && !getsClass ? (call.arguments ?? []) : [];
    if (first)
      return this.throughLayer(call, call.arguments ?? [], node, path).flatMap((merged) =>
        dottedNameOf(first) === undefined ? merged : [merged, ...this.store(first, path)],
      );
    const isIt = ({ of, isRest, callback }: Port): boolean =>
      callback === undefined && typeof of === "number" && (isRest ? index >= of : index === of);
    const known = ts.isCallExpression(call) && !getsClass ? this.transfer(call, isIt, path) : undefined;
    if (known ?? (isCallOf(call, "JSON.stringify") || isLogging(call))) return known ?? [];
    const fn = resolveFunction(this.project.checker, call.expression);
    const isLoose =
      !fn ||
      typeParameterNamesOf(fn).length > 0 ||
      fn.parameters.some(({ type }) => type && /\b(any|unknown|object)\b/.test(type.getText()));
    const constructs = ts.isNewExpression(call) || name === "BigInt" || getsClass;
    this.uses.mayBeRebuilt ||=
      (constructs && (path.length === 0 || !fn)) ||
      (isLoose && (MAY_REBUILD.test(name) || (fn !== undefined && hasDescendant(fn, ts.isNewExpression))));
    return this.enter(fn, index, path);
  }

  private throughResult(fn: FunctionWithBody, path: Path): Value[] {
    const taker = isFunctionLiteral(fn) ? callTaking(fn) : undefined;
    const known =
      taker &&
      this.transfer(
        taker,
        ({ of, callback }) => callback === "result" && taker.arguments?.[Number(of)] === fn,
        path,
      );
    return known ?? [...this.leave(), ...callsOf(this.project.program, fn).map((node) => ({ node, path }))];
  }
}

/** Follows a part of a value from an expression, or from a destructured part of one, to where it is read. */
export function usesOfValue(
  project: Project,
  start: ts.Expression | ts.BindingElement,
  path: Path,
): ValueUses {
  const follower = new Follower(project);
  const visit = createVisitor();
  const queue = ts.isBindingElement(start) ? follower.bind(start.name, path) : [{ node: start, path }];
  for (const { node, path: inner } of queue) {
    const value = { node: wrapped(node), path: inner };
    if (visit(value) === "new") queue.push(...follower.step(value));
  }
  return follower.uses;
}

/** Whether nothing is done with a value, or with what it settles to. */
export function isDropped(expression: ts.Expression): boolean {
  const node = wrapped(expression);
  const next = methodCallOn(node);
  const ignoresIt =
    next &&
    (/^(catch|finally)$/.test(next.method) ||
      (/^(then|subscribe)$/.test(next.method) &&
        next.call.arguments
          .slice(0, 1)
          .every((each) => isFunctionLiteral(each) && each.parameters.length === 0)));
  const outer = ignoresIt ? next.call : enclosingValueOf(node);
  return outer ? isDropped(outer) : ts.isExpressionStatement(node.parent) || ts.isVoidExpression(node.parent);
}
