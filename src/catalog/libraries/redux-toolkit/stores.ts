import { memoize, toList } from "../../../collections.js";
import { isProjectFile, projectFilesOf } from "../../../compiler/origin.js";
import {
  declarationsOf,
  initializerOf,
  resolveFunction,
  resolveValue,
  writtenSymbolOf,
} from "../../../compiler/symbols.js";
import { isAccess, keyOf, propertyIn, uncast } from "../../../compiler/syntax/expressions.js";
import { calledNameOf, invocationsIn, invocationsOf } from "../../../compiler/syntax/invocations.js";
import { referencesTo } from "../../../compiler/syntax/scopes.js";
import { descendants, hasDescendant } from "../../../compiler/syntax/walk.js";
import { type Checker, type Program, ts } from "../../../compiler/typescript.js";

export interface Store {
  call: ts.Node;
  /** The value of `serializableCheck`, if one is given. */
  check: ts.Expression | undefined;
  /** Whether it keeps the default middleware, of which the check is one. */
  hasCheck: boolean;
  /** The slices and reducers that the store is built from, with their keys in its state. */
  mounts: Map<ts.Node, string[]>;
  /** Every call that the store's reducers refer to, which takes in the actions that they handle. */
  reached: Set<ts.Node>;
}

/** The calls of `createSlice`, and of what `buildCreateSlice` gives, which is named after it. */
export const slicesIn = memoize((program: Program): ts.Node[] =>
  projectFilesOf(program).flatMap((file) =>
    [...invocationsIn(file)].flatMap(([name, calls]) => (/^create\w*Slice$/.test(name) ? calls : [])),
  ),
);

/** An option in the literal that is a call's first argument. */
export function optionOf(checker: Checker, call: ts.Node, name: string): ts.Node | undefined {
  const [argument] = ts.isCallExpression(call) ? call.arguments : [];
  const options = argument && resolveValue(checker, argument);
  return options && ts.isObjectLiteralExpression(options) ? propertyIn(options, name) : undefined;
}

/** `export default slice.reducer` is an alias of the library's member, so resolving it would skip the slice. */
function defaultExportBehind(checker: Checker, reference: ts.Node): ts.Declaration | undefined {
  const aliases = new Set([writtenSymbolOf(checker, reference)]);
  for (const alias of aliases) {
    if (alias && alias.flags & ts.SymbolFlags.Alias) aliases.add(checker.getImmediateAliasedSymbol(alias));
  }
  return [...aliases].flatMap((alias) => alias?.getDeclarations() ?? []).find(ts.isExportAssignment);
}

function valueOf(declaration: ts.Declaration): ts.Node | undefined {
  if (ts.isFunctionDeclaration(declaration)) return declaration;
  const whole = ts.isBindingElement(declaration)
    ? ts.walkUpBindingElementsAndPatterns(declaration)
    : declaration;
  return ts.isVariableDeclaration(whole) ? whole.initializer : initializerOf(whole);
}

function definitionsOf(checker: Checker, reference: ts.Node): ts.Node[] {
  const isOwn = (declaration: ts.Node): boolean => isProjectFile(declaration.getSourceFile());
  const own = declarationsOf(checker, reference).filter(isOwn);
  const declarations = own.length > 0 ? own : toList(defaultExportBehind(checker, reference)).filter(isOwn);
  return declarations.flatMap((declaration) => valueOf(declaration) ?? []);
}

function makesReducer(checker: Checker, call: ts.CallExpression): boolean {
  const name = calledNameOf(call) ?? "";
  return /^create(Reducer|Api|\w*Slice)$/.test(name) || optionOf(checker, call, "initialState") !== undefined;
}

function follow(checker: Checker, store: Store, start: ts.Node, keys: string[] | undefined): void {
  const node = ts.isExpression(start) ? uncast(start) : start;
  if (store.reached.has(node)) return;
  store.reached.add(node);
  const next = (each: ts.Node, at = keys): void => {
    follow(checker, store, each, at);
  };
  if (ts.isIdentifier(node) || isAccess(node)) {
    const definitions = definitionsOf(checker, node);
    for (const each of definitions.length === 0 && isAccess(node) ? [node.expression] : definitions)
      next(each);
  } else if (keys && ts.isObjectLiteralExpression(node)) {
    for (const member of node.properties) {
      if (ts.isSpreadAssignment(member)) next(member.expression);
      else next(initializerOf(member) ?? member, [...keys, keyOf(member.name) ?? "*"]);
    }
  } else if (keys && ts.isCallExpression(node) && !makesReducer(checker, node)) {
    for (const each of [node.expression, ...node.arguments])
      next(
        each,
        calledNameOf(node) === "combineSlices" && !ts.isObjectLiteralExpression(each) ? [...keys, "*"] : keys,
      );
  } else {
    const isMounted = keys !== undefined && ts.isCallExpression(node);
    if (isMounted) store.mounts.set(node, keys);
    for (const name of descendants(node, ts.isIdentifier))
      follow(checker, store, name, isMounted ? undefined : keys);
  }
}

function checkIn(root: ts.Node): ts.Expression | undefined {
  const member = descendants(root, ts.isObjectLiteralElement).find(
    ({ name }) => keyOf(name) === "serializableCheck",
  );
  return member && initializerOf(member);
}

/** A callback keeps the defaults by using the function that it is given. In version 1 a list calls that function itself. */
function keepsDefaults(checker: Checker, middleware: ts.Node): boolean {
  const fn = resolveFunction(checker, middleware);
  const [getDefaults] = fn?.parameters ?? [];
  const given = fn ?? (ts.isExpression(middleware) ? resolveValue(checker, middleware) : middleware);
  if (!fn && !ts.isArrayLiteralExpression(given)) return true;
  const namesCheck = hasDescendant(
    given,
    (node) =>
      ts.isIdentifier(node) &&
      /^(getDefaultMiddleware|createSerializable\w+)$/.test(node.text) &&
      !ts.isParameter(node.parent),
  );
  return namesCheck || (getDefaults !== undefined && referencesTo(getDefaults).length > 0);
}

export const storesOf = memoize((program: Program): Store[] => {
  const checker = program.getTypeChecker();
  return projectFilesOf(program)
    .flatMap((file) => invocationsOf(file, "configureStore"))
    .map((call) => {
      const middleware = optionOf(checker, call, "middleware");
      const mentioned = middleware
        ? descendants(middleware, ts.isIdentifier).flatMap((name) => definitionsOf(checker, name))
        : [];
      const check = [call, ...mentioned].map(checkIn).find(Boolean);
      const store: Store = {
        call,
        check: check && resolveValue(checker, check),
        hasCheck: !middleware || keepsDefaults(checker, middleware),
        mounts: new Map(),
        reached: new Set(),
      };
      const reducer = optionOf(checker, call, "reducer");
      if (reducer) follow(checker, store, reducer, []);
      return store;
    });
});
