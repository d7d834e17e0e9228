// The code that changes an object.

import { groupBy, memoize, toList } from "../collections.js";
import { codeFilesOf, isProjectFile } from "../compiler/origin.js";
import { ELEMENT, type Path, property, type Step } from "../compiler/paths.js";
import { declarationsOf } from "../compiler/symbols.js";
import { nameOf } from "../compiler/syntax/declarations.js";
import {
  type Access,
  accessOn,
  isBinary,
  isLogicalAssignment,
  lastNameOf,
} from "../compiler/syntax/expressions.js";
import { hasBody } from "../compiler/syntax/functions.js";
import {
  argumentsOf,
  calleeOf,
  type Invocation,
  invocationAround,
  receiverOf,
} from "../compiler/syntax/invocations.js";
import { filesListing, listedAs } from "../compiler/syntax/listing.js";
import { nodesOfKind } from "../compiler/syntax/outline.js";
import { isWritten } from "../compiler/syntax/scopes.js";
import { isGeneric, isOptional, isShapeless } from "../compiler/types.js";
import { ts } from "../compiler/typescript.js";
import { modelOf, nodesAt } from "./call-models.js";
import { calleesOf } from "./calls.js";
import { assignmentOf } from "./definitions.js";
import { type Graph, type Place, placeOf } from "./graph.js";
import { flowsOf, stepOfAccess, toStep, valueOfKey } from "./keys.js";
import type { Model } from "./models.js";
import { ENTRY, isExact, KEY, nameIn, pathAfter } from "./paths.js";

export interface Write {
  /** The assignment or the call. */
  at: ts.Node;
  /** The expression whose object is changed, and where in that. */
  target: ts.Node;
  path: Path;
  /** What is put there: nothing for a `delete` and its like, and `"unseen"` for what code out of sight may put there. */
  source: Place | "unseen" | undefined;
  /** Whether nothing of the earlier part is left. */
  replaces: boolean;
}

/** Whether a write leaves nothing of what was at a path. */
export const covers = ({ path: start, replaces }: Pick<Write, "path" | "replaces">, path: Path): boolean =>
  replaces &&
  pathAfter(path, start) !== undefined &&
  start.every(
    (step, index) =>
      nameIn(step) === undefined ||
      nameIn(path.filter(({ kind }) => kind !== "awaited")[index]) !== undefined,
  );

/** An argument as a place. A spread one stands for its elements. */
export function placeOfArgument(argument: ts.Expression, path: Path = []): Place {
  return ts.isSpreadElement(argument)
    ? placeOf(argument.expression, [ELEMENT, ...path])
    : placeOf(argument, path);
}

function writesByMerge({ checker }: Graph, call: Invocation): Write[] {
  const [target, ...sources] = argumentsOf(call);
  return toList(target).flatMap((target) =>
    sources.flatMap((source) => {
      const type = checker.getNonNullableType(checker.getTypeAtLocation(source));
      const members =
        isShapeless(checker, type) ||
        type.getStringIndexType() ||
        isGeneric(type) ||
        ts.isSpreadElement(source)
          ? [{ step: ENTRY, replaces: false }]
          : type
              .getProperties()
              .map((member) => ({ step: property(member.getName()), replaces: !isOptional(member) }));
      return members.map(({ step, replaces }) => ({
        at: call,
        target,
        path: [step],
        source: placeOfArgument(source, [step]),
        replaces,
      }));
    }),
  );
}

/** A write that leaves nothing at a step of its target. */
const removal = (at: ts.Node, target: ts.Node, step: Step): Write => ({
  at,
  target,
  path: [step],
  source: undefined,
  replaces: true,
});

function stepsRemovedBy(graph: Graph, call: Invocation, { removes, namesMember }: Model): Step[] {
  if (removes === "all") return [ENTRY, KEY];
  const key = removes && argumentsOf(call)[namesMember ? 1 : 0];
  const name = key && valueOfKey(graph, key);
  if (removes === "entry" && name !== undefined)
    return [namesMember ? toStep(name) : { kind: "entry", name }];
  return removes === "rest" && name === "0" ? [ELEMENT] : [];
}

/** The writes that a call's model states. */
export function writesBy(graph: Graph, call: Invocation): Write[] {
  const model = modelOf(graph, call);
  if (model?.combines === "merge") return writesByMerge(graph, call);
  const stores = flowsOf(graph, call).flatMap(({ from, to }) => {
    const sources =
      from.of === "outside"
        ? (["unseen"] as const)
        : nodesAt(call, from).map((each) => placeOfArgument(each, from.path));
    const replaces = to.path.some(
      (step) => (step.kind === "entry" || model?.namesMember) && nameIn(step) !== undefined,
    );
    return ((to.callback ?? from.callback) ? [] : nodesAt(call, to)).flatMap((target) =>
      sources.map((source) => ({ at: call, target, path: to.path, source, replaces })),
    );
  });
  const receiver = model?.namesMember ? argumentsOf(call)[0] : receiverOf(call);
  return model && receiver
    ? [...stepsRemovedBy(graph, call, model).map((step) => removal(call, receiver, step)), ...stores]
    : stores;
}

const settersIn = listedAs(
  "setters",
  memoize((file: ts.SourceFile) =>
    groupBy(nodesOfKind(file, ts.SyntaxKind.SetAccessor).filter(hasBody), nameOf),
  ),
);

/** The project's setter that an assignment to a member runs. */
export function setterRunBy(
  { program, checker }: Graph,
  access: Access,
): ts.SetAccessorDeclaration | undefined {
  return filesListing(program, codeFilesOf, settersIn, lastNameOf(access) ?? "").length > 0
    ? declarationsOf(checker, access).filter(ts.isSetAccessor).find(hasBody)
    : undefined;
}

/** Whether an assignment is `list.length = 0`. */
function empties({ checker }: Graph, access: Access, at: ts.Node): boolean {
  return (
    lastNameOf(access) === "length" &&
    isBinary(at, "=") &&
    ts.isNumericLiteral(at.right) &&
    at.right.text === "0" &&
    checker.isArrayLikeType(checker.getTypeAtLocation(access.expression))
  );
}

/** The write of an assignment to a member or an element, or of a `delete`. */
export function writeTo(graph: Graph, access: Access): Write {
  const [at, path] = [assignmentOf(access), [stepOfAccess(graph, access)]];
  if (empties(graph, access, at)) return removal(at, access.expression, ELEMENT);
  // What a setter keeps of its argument is told by its body.
  if (setterRunBy(graph, access))
    return { at, target: access.expression, path, source: undefined, replaces: false };
  const source = ts.isDeleteExpression(at) ? undefined : placeOf(isLogicalAssignment(at) ? at.right : access);
  return {
    at,
    target: access.expression,
    path,
    source,
    replaces: isExact(path) && !isBinary(at, "??=", "||="),
  };
}

/** A library is taken to put nothing of its own into what it is given. The project's code that cannot be seen may. */
function mayChangeArguments(graph: Graph, call: Invocation): boolean {
  const declarations = declarationsOf(graph.checker, calleeOf(call));
  const isOwn = declarations.length === 0 || declarations.some((each) => isProjectFile(each.getSourceFile()));
  return isOwn && ts.isCallOrNewExpression(call) && !modelOf(graph, call) && calleesOf(graph, call).isOpen;
}

/** The writes whose target is this very expression. */
export function writesAt(graph: Graph, node: ts.Node): Write[] {
  const access = ts.isExpression(node) ? accessOn(node) : undefined;
  if (access?.expression === node && isWritten(access)) return [writeTo(graph, access)];
  const call = invocationAround(node);
  if (!call) return [];
  return argumentsOf(call).some((each) => each === node) && mayChangeArguments(graph, call)
    ? [{ at: call, target: node, path: [], source: "unseen", replaces: false }]
    : writesBy(graph, call).filter(({ target }) => target === node);
}

/** The expression that a write puts in, as it is written. */
export function valueWrittenBy({ at, source }: Write): ts.Expression | undefined {
  if (typeof source !== "object") return undefined;
  if (ts.isBinaryExpression(at)) return isBinary(at, "=") && at.left === source.node ? at.right : undefined;
  const { node } = source;
  return ts.isSpreadElement(node.parent) ? node.parent : ts.isExpression(node) ? node : undefined;
}
