import { once, toList } from "../collections.js";
import { AWAITED, ELEMENT, type Path, type Step } from "../compiler/paths.js";
import { familyOf } from "../compiler/platform.js";
import { declarationsOf, resolveFunction } from "../compiler/symbols.js";
import { hasModifier, isDecorated } from "../compiler/syntax/declarations.js";
import {
  alternativesOf,
  callTaking,
  isAccess,
  isBinary,
  isCallOf,
  uncast,
} from "../compiler/syntax/expressions.js";
import {
  alwaysReturnsValue,
  enclosingFunction,
  type FunctionWithBody,
  isAsync,
  isFunctionLiteral,
  parametersOf,
  returnedBy,
} from "../compiler/syntax/functions.js";
import { isConstant } from "../compiler/syntax/scopes.js";
import { isCallable } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import { type Alias, aliasNamedBy } from "./aliases.js";
import { changesOf, changesReaching } from "./changes.js";
import { sourcesInArray, sourcesInLayers } from "./literals.js";
import { mergeSources, type Placed, type Sources, sourcesFrom, sourcesThrough, UNSEEN } from "./sources.js";
import { type Effects, effectsOf, type Port, valuesAtPort } from "./standard-library.js";
import {
  type CallFrame,
  createVisitor,
  isTakenOut,
  pathAfter,
  pathOfElement,
  stepOfAccess,
  type Value,
} from "./value.js";

function resultsOf(fn: FunctionWithBody, path: Path, frame: CallFrame | undefined): Sources {
  if (fn.asteriskToken !== undefined || (isAsync(fn) && path[0]?.kind !== "awaited")) return UNSEEN;
  return {
    ...sourcesFrom(...returnedBy(fn).map((node) => ({ node, path, frame }))),
    isOpen: !alwaysReturnsValue(fn),
  };
}

/** What a function of the table puts into one of its ports. */
function sourcesOfPort(
  checker: Checker,
  call: ts.CallExpression | ts.NewExpression,
  effects: Effects,
  isIt: (port: Port) => boolean,
  { path, frame }: Value,
): Sources {
  if (effects.isForward) return UNSEEN;

  // `useState` keeps what a function gives, and not the function.
  const isCalled = (source: Port): boolean =>
    source.callback === undefined &&
    effects.transfers.some(({ from: other }) => other.of === source.of && other.callback === "result") &&
    valuesAtPort(call, source).some(({ node }) => isCallable(checker.getTypeAtLocation(node)));
  const transfers = effects.transfers.filter(({ from: source, to }) => isIt(to) && !isCalled(source));
  const found = transfers.flatMap(({ from: source, to }) =>
    valuesAtPort(call, source).map((given) => {
      const reached = sourcesThrough(
        { node: given.node, path: [...given.path, ...source.path], frame },
        to.path,
        path,
      );
      if (source.callback === undefined) return reached;
      const fn = resolveFunction(checker, given.node);
      if (!fn) return UNSEEN;
      const inParts = reached.parts.flatMap(({ path: inner, within }) =>
        resultsOf(fn, inner, frame).values.map((each) => ({ ...each, within })),
      );
      return mergeSources([
        ...reached.values.map((each) => resultsOf(fn, each.path, frame)),
        { ...sourcesFrom(), parts: inParts },
      ]);
    }),
  );
  // Of a new object itself, or of a member such as `length`, the call is the origin.
  const isExplained = transfers.some(({ to }) => pathAfter(path, to.path));
  return {
    ...mergeSources(found),
    ...((effects.isOpen || !isExplained || found.length === 0) && { isOpen: true }),
  };
}

function sourcesOfCall(checker: Checker, call: ts.CallExpression | ts.NewExpression, value: Value): Sources {
  const effects = effectsOf(checker, call);
  if (effects && isCallOf(call, "Object.assign"))
    return call.arguments.some(ts.isSpreadElement) ? UNSEEN : sourcesInLayers(checker, call.arguments, value);
  if (effects) return sourcesOfPort(checker, call, effects, (port) => port.of === "return", value);
  const fn = ts.isCallExpression(call) ? resolveFunction(checker, call.expression) : undefined;
  const isEntered = (frame: CallFrame | undefined): boolean =>
    frame !== undefined && (frame.fn === fn || isEntered(frame.outer));
  // A decorator may put another function in its place.
  return fn && !isEntered(value.frame) && !isDecorated(fn)
    ? resultsOf(fn, value.path, { call, fn, outer: value.frame })
    : UNSEEN;
}

function sourcesOfParameter(checker: Checker, parameter: ts.ParameterDeclaration, value: Value): Sources {
  const { parent: fn, initializer } = parameter;
  const { path, frame } = value;
  const index = parametersOf(fn).indexOf(parameter);
  if (parameter.dotDotDotToken) return UNSEEN;
  if (frame?.fn === fn) {
    const given = frame.call.arguments ?? [];
    if (given.slice(0, index + 1).some(ts.isSpreadElement)) return UNSEEN;
    return given[index]
      ? sourcesFrom({ node: given[index], path, frame: frame.outer })
      : sourcesFrom(...toList(initializer).map((node) => ({ node, path, frame })));
  }
  const call = isFunctionLiteral(fn) ? callTaking(fn) : undefined;
  const effects = call && effectsOf(checker, call);
  const isIt = (port: Port): boolean => port.callback === index && call?.arguments?.[Number(port.of)] === fn;
  return effects ? sourcesOfPort(checker, call, effects, isIt, value) : UNSEEN;
}

/** What a variable, a parameter or a field starts as. */
function firstSourcesOf(checker: Checker, alias: Alias, value: Value): Sources {
  const { path, frame } = value;
  if (ts.isParameter(alias)) return sourcesOfParameter(checker, alias, value);
  const own = sourcesFrom(...toList(alias.initializer).map((node) => ({ node, path, frame })));
  if (ts.isBindingElement(alias)) {
    if (isTakenOut(alias, path)) return sourcesFrom();
    const whole = firstSourcesOf(checker, alias.parent.parent, {
      ...value,
      path: [...pathOfElement(alias), ...path],
    });
    // The indexes of `[first, ...rest]` are shifted, and `{ ...rest }` is a new object.
    return alias.dotDotDotToken && (ts.isArrayBindingPattern(alias.parent) || path.length === 0)
      ? UNSEEN
      : mergeSources([whole, own]);
  }
  const { parent: statement } = alias.parent;
  if (ts.isVariableDeclaration(alias) && ts.isForOfStatement(statement))
    return statement.awaitModifier
      ? UNSEEN
      : sourcesFrom({ node: statement.expression, path: [ELEMENT, ...path], frame });
  return (alias.initializer ?? changesOf(checker, alias).some((change) => change.path.length === 0))
    ? own
    : UNSEEN;
}

/** Whether code that is not searched may write to a field, or into an exported variable. */
function isWritableElsewhere(alias: Alias, { node, path }: Value): boolean {
  const { NonPublicAccessibilityModifier, Readonly, Export, Ambient } = ts.ModifierFlags;
  if (ts.isPropertyDeclaration(alias))
    return (
      isDecorated(alias) ||
      !(
        ts.isPrivateIdentifier(alias.name) ||
        hasModifier(alias, NonPublicAccessibilityModifier) ||
        (path.length === 0 && hasModifier(alias, Readonly))
      )
    );
  const isLater = enclosingFunction(node) !== undefined || node.getSourceFile() !== alias.getSourceFile();
  return hasModifier(alias, Ambient) || (path.length > 0 && isLater && hasModifier(alias, Export));
}

function sourcesOfAlias(checker: Checker, alias: Alias, value: Value): Sources {
  const { changes, keepsFirst } = changesReaching(checker, alias, value);
  const written = changes.map(({ path, value: source }) =>
    source === "unknown"
      ? pathAfter(value.path, path) && (value.path.length > 0 || !isConstant(alias))
        ? UNSEEN
        : sourcesFrom()
      : source
        ? sourcesThrough({ ...source, frame: value.frame }, path, value.path)
        : sourcesFrom(),
  );
  return mergeSources([
    ...written,
    ...(keepsFirst
      ? [firstSourcesOf(checker, alias, value), isWritableElsewhere(alias, value) ? UNSEEN : sourcesFrom()]
      : []),
  ]);
}

/** The variable, parameter or field that an expression names, also in another file. */
export function aliasBehind(checker: Checker, node: ts.Expression): Alias | undefined {
  const own = aliasNamedBy(node);
  const [imported] = own || !ts.isIdentifier(node) ? [] : declarationsOf(checker, node);
  return (
    own ??
    (imported && ts.isVariableDeclaration(imported) && !imported.getSourceFile().isDeclarationFile
      ? imported
      : undefined)
  );
}

/** The one step backwards. Every question about where a value comes from is made of these. */
export function stepBack(checker: Checker, value: Value): Sources {
  const { node, path } = value;
  const at = (inner: ts.Expression, ...steps: Step[]): Value => ({
    ...value,
    node: inner,
    path: [...steps, ...path],
  });
  if (uncast(node) !== node) return sourcesFrom(at(uncast(node)));
  if (ts.isAwaitExpression(node))
    return sourcesFrom(path[0]?.kind === "awaited" ? at(node.expression) : at(node.expression, AWAITED));
  if (isBinary(node, "&&", ",", "=")) return sourcesFrom(at(node.right));
  if (alternativesOf(node).length > 0) return sourcesFrom(...alternativesOf(node).map((each) => at(each)));
  const alias = aliasBehind(checker, node);
  if (alias) return sourcesOfAlias(checker, alias, value);
  if (isAccess(node)) return sourcesFrom(at(node.expression, stepOfAccess(node)));
  const isLiteral = ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node);
  if (
    (isLiteral || ts.isNewExpression(node)) &&
    path[0]?.kind === "awaited" &&
    familyOf(checker, checker.getTypeAtLocation(node)) !== "promise"
  )
    return sourcesFrom({ ...value, path: path.slice(1) });
  if (ts.isCallOrNewExpression(node)) return sourcesOfCall(checker, node, value);
  if (!isLiteral) return UNSEEN;
  const inside = ts.isObjectLiteralExpression(node)
    ? sourcesInLayers(checker, node.properties, value)
    : sourcesInArray(node, value);
  const isOwnMember = ts.isArrayLiteralExpression(node) && !pathAfter(path, [ELEMENT]);
  return path.length === 0 || isOwnMember ? { ...inside, isOpen: true } : inside;
}

/** The values at which the way back ends. None lies behind a value that `stopsAt`. */
export function* originsOf(
  checker: Checker,
  start: Value,
  stopsAt: (value: Value) => boolean = () => false,
): Generator<Value> {
  const visit = createVisitor();
  const queue = [start];
  for (const value of queue) {
    const state = visit(value);
    if (state === "seen" || stopsAt(value)) continue;
    const { values, isOpen } = state === "new" ? stepBack(checker, value) : UNSEEN;
    if (isOpen) yield value;
    queue.push(...values);
  }
}

/** Whether every way back from a value leads to one that passes a test, and some way does. */
export function comesOnlyFrom(checker: Checker, start: Value, test: (value: Value) => boolean): boolean {
  const found = { isMet: false };
  const stopsAt = (value: Value): boolean => test(value) && (found.isMet = true);
  return originsOf(checker, start, stopsAt).next().done === true && found.isMet;
}

/** Calls `enter` for all that a value is put together from, and goes on where that returns `true`. */
export function visitParts(
  checker: Checker,
  node: ts.Expression,
  enter: (part: Placed, sources: () => Sources) => boolean,
): void {
  const visit = createVisitor();
  const queue: Placed[] = [{ node, path: [], within: [] }];
  for (const part of queue) {
    const sources = once(() => stepBack(checker, part));
    if (visit(part) !== "new" || !enter(part, sources)) continue;
    queue.push(
      ...sources().values.map((each) => ({ ...each, within: part.within, replaced: part.replaced })),
      ...sources().parts.map((each) => ({ ...each, within: [...part.within, ...each.within] })),
    );
  }
}
