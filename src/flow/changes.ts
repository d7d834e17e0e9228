import { createRecursion, spend } from "../budget.js";
import { memoize, remember } from "../collections.js";
import { isProjectFile } from "../compiler/origin.js";
import { ELEMENT, type Path, property } from "../compiler/paths.js";
import { declarationsOf, resolveFunction } from "../compiler/symbols.js";
import {
  accessOn,
  callTaking,
  isBinary,
  isCallOf,
  type MethodCall,
  methodCallOn,
  outermostCastOf,
  unwrap,
} from "../compiler/syntax/expressions.js";
import { enclosingFunction, isFunctionLiteral, parametersOf } from "../compiler/syntax/functions.js";
import { type Binding, isWritten } from "../compiler/syntax/scopes.js";
import { contains, hasDescendant } from "../compiler/syntax/walk.js";
import { isGeneric, isOptional, isShapeless } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import { type Alias, usesOf } from "./aliases.js";
import { effectsOf, valuesAtPort } from "./standard-library.js";
import { ENTRY, pathAfter, stepOfAccess, type Value } from "./value.js";

/** Something that code does to a variable, or to a part of it. */
export interface Change {
  /** Where it happens, in the variable's own scope. */
  at: ts.Node;
  path: Path;
  /** What is put there: nothing for a `delete`, and `"unknown"` where that is not visible. */
  value: Value | "unknown" | undefined;
  /** Whether nothing of the earlier value is left, once `at` has run. */
  replaces: boolean;
}

const following = createRecursion();

const isExact = (path: Path): boolean => path.every(({ kind }) => kind === "property");

function changesBelow(
  checker: Checker,
  name: ts.BindingName | undefined,
  at: ts.Node | undefined,
  path: Path,
  replaces: boolean,
): Change[] {
  const changes = name && ts.isIdentifier(name) ? changesOf(checker, name.parent as Binding) : [];
  // To give an alias another value changes only the alias.
  return changes
    .filter((each) => each.path.length > 0 || each.value === "unknown")
    .map((each) => ({
      ...each,
      at: at ?? each.at,
      path: [...path, ...each.path],
      replaces: replaces && each.replaces,
    }));
}

function mergesInto(checker: Checker, call: ts.CallExpression, path: Path): Change[] {
  return call.arguments.slice(1).flatMap((node): Change[] => {
    const type = checker.getNonNullableType(checker.getTypeAtLocation(node));
    if (isShapeless(checker, type) || type.getStringIndexType() || isGeneric(type))
      return [{ at: call, path: [...path, ENTRY], value: { node, path: [ENTRY] }, replaces: false }];
    return type.getProperties().map((member) => {
      const step = property(member.getName());
      return {
        at: call,
        path: [...path, step],
        value: { node, path: [step] },
        replaces: isExact(path) && !isOptional(member),
      };
    });
  });
}

function changesByCall(
  checker: Checker,
  call: ts.CallExpression | ts.NewExpression,
  argument: ts.Expression,
  path: Path,
): Change[] {
  const index = call.arguments?.indexOf(argument) ?? -1;
  if (isCallOf(call, "Object.assign")) return index === 0 ? mergesInto(checker, call, path) : [];
  const declarations = declarationsOf(checker, unwrap(call.expression));
  // A library is taken to put nothing of its own into what it is given.
  if (declarations.length > 0 && !declarations.some((each) => isProjectFile(each.getSourceFile()))) return [];
  const fn = resolveFunction(checker, call.expression);
  const parameter = fn && parametersOf(fn)[index];
  if (!fn) return [{ at: call, path, value: "unknown", replaces: false }];
  return changesBelow(checker, parameter?.name, call, path, isExact(path));
}

function changesByMethod(checker: Checker, { call }: MethodCall, path: Path): Change[] {
  return (effectsOf(checker, call)?.transfers ?? []).flatMap(({ from, to }): Change[] => {
    if (to.of === "this")
      return valuesAtPort(call, from).map((value) => ({
        at: call,
        path: [...path, ...to.path],
        value,
        replaces: false,
      }));
    const [callback] = from.of === "this" && typeof to.callback === "number" ? valuesAtPort(call, to) : [];
    const parameter =
      callback && isFunctionLiteral(callback.node)
        ? callback.node.parameters[Number(to.callback)]
        : undefined;
    return changesBelow(checker, parameter?.name, call, [...path, ...from.path], true);
  });
}

function changesAt(checker: Checker, reference: ts.Expression, path: Path): Change[] {
  const node = outermostCastOf(reference);
  const { parent } = node;
  if (ts.isDeleteExpression(parent)) return [{ at: parent, path, value: undefined, replaces: isExact(path) }];
  if (isBinary(parent, "=", "??=", "||=", "&&=") && parent.left === node)
    return [
      {
        at: parent,
        path,
        value: { node: parent.right, path: [] },
        replaces: isExact(path) && isBinary(parent, "=", "&&="),
      },
    ];
  // As a key or a shorthand of a destructuring assignment, as in `x++`.
  if (isWritten(node)) return [{ at: parent, path, value: "unknown", replaces: false }];
  const [method, access, call] = [methodCallOn(node), accessOn(node), callTaking(node)];
  if (method) return changesByMethod(checker, method, path);
  if (access) return changesAt(checker, access, [...path, stepOfAccess(access)]);
  if (call) return changesByCall(checker, call, node, path);
  if (ts.isVariableDeclaration(parent))
    return changesBelow(checker, parent.name, undefined, path, isExact(path));
  const isLoop = ts.isForOfStatement(parent) && ts.isVariableDeclarationList(parent.initializer);
  // What a loop does to each element is done to all.
  return isLoop
    ? changesBelow(checker, parent.initializer.declarations[0]?.name, parent, [...path, ELEMENT], true)
    : [];
}

const known = memoize<Checker, Map<Alias, Change[]>>(() => new Map());

/** All that is done to a variable, a parameter or a field. For a parameter, that is what its function does to an argument. */
export function changesOf(checker: Checker, alias: Alias): readonly Change[] {
  const find = (): Change[] => usesOf(alias).flatMap((use) => changesAt(checker, use, []));
  return following(alias, [], () => remember(known(checker), alias, find));
}

/** Whether a change can have happened by the time that a use runs. */
function mayPrecede({ at }: Change, use: ts.Node, alias: Alias): boolean {
  if (at.end <= use.pos || enclosingFunction(at) !== enclosingFunction(use)) return true;
  // A field, or a variable of an outer function, keeps what an earlier call put there.
  if (enclosingFunction(alias) !== enclosingFunction(use)) return true;
  return (
    ts.findAncestor(use, (each) =>
      contains(each, alias) ? "quit" : ts.isIterationStatement(each, false) && contains(each, at),
    ) !== undefined
  );
}

/** Whether a change always runs before a use. `if (row.id) row.id = String(row.id)` counts, since it leaves nothing else. */
function dominates({ at, path, replaces }: Change, use: ts.Node): boolean {
  let statement = ts.isStatement(at) ? at : at.parent;
  if (!replaces || at.end > use.pos || !ts.isStatement(statement)) return false;
  const last = path.at(-1);
  const holder = ts.isBlock(statement.parent) ? statement.parent.parent : statement.parent;
  if (
    ts.isIfStatement(holder) &&
    last?.kind === "property" &&
    readsMember(holder.expression, last.name) &&
    !contains(holder, use)
  )
    statement = holder;
  return (
    contains(statement.parent, use) &&
    !ts.isIfStatement(statement.parent) &&
    enclosingFunction(statement) === enclosingFunction(use)
  );
}

export function readsMember(test: ts.Node, name: string): boolean {
  return hasDescendant(
    test,
    (node) => (ts.isMemberName(node) || ts.isStringLiteralLike(node)) && node.text === name,
  );
}

/** The changes to a part of a variable that a use may see, and whether its first value may be left too. */
export function changesReaching(
  checker: Checker,
  alias: Alias,
  { node, path }: Value,
): { changes: Change[]; keepsFirst: boolean } {
  const touches = (change: Change): boolean =>
    (pathAfter(path, change.path) ?? pathAfter(change.path, path)) !== undefined;
  const all = changesOf(checker, alias).filter((change) => {
    spend();
    return touches(change) && mayPrecede(change, node, alias);
  });
  const covers = ({ path: start }: Change): boolean =>
    start.length <= path.length &&
    start.every((step, index) => step.kind !== "property" || path[index]?.kind === "property");
  const last = all.findLast((change) => covers(change) && dominates(change, node));
  const isOverwritten = ({ at }: Change): boolean =>
    last !== undefined && at.end <= last.at.pos && enclosingFunction(at) === enclosingFunction(last.at);
  return { changes: all.filter((change) => !isOverwritten(change)), keepsFirst: !last };
}
