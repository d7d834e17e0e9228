import { toList } from "../../collections.js";
import { dottedNameOf, isAccess, uncast } from "../../compiler/syntax/expressions.js";
import { alwaysExits, type FunctionWithBody } from "../../compiler/syntax/functions.js";
import { isInvocation } from "../../compiler/syntax/invocations.js";
import { isReassigned } from "../../compiler/syntax/scopes.js";
import { contains, descendants, hasDescendant } from "../../compiler/syntax/walk.js";
import { ts } from "../../compiler/typescript.js";
import { callersOf } from "../callers.js";
import { calleesOf } from "../calls.js";
import { localVariableOf } from "../definitions.js";
import { isPassed } from "../evaluate-guards.js";
import { frameFor, frameOf } from "../frames.js";
import type { Graph } from "../graph.js";
import { type Guard, guardsOf } from "../guards.js";
import { nameIn, typesOfPlace } from "../paths.js";
import { originsOf, stepsTo, type Value } from "../query.js";
import { isUnassigned } from "./contents.js";

/** The tests by which a helper picks whether a value gets to a site. Each call's arguments decide them. */
export interface Branching {
  fn: FunctionWithBody;
  /** How the helper writes the value. */
  subject: string | undefined;
  /** One that `isDecisive` has to be seen to let the value through. Any other only must not be seen to stop it. */
  guards: readonly (Guard & { isDecisive: boolean })[];
  /** The site's value, if that is one entry of a map, and the helper stores under a key that it is given. */
  entry?: ts.Node;
}

export const mayStop = ({ guards, entry }: Branching): boolean => guards.length > 0 || entry !== undefined;

/** Whether a step leads from a read of one entry to a write that may be of any, as from `map.get("a")` to `map.set(key, value)`. */
function isToAnyEntry({ step }: Value): boolean {
  const written = step?.edge.kind === "change" ? (step.edge.to?.path ?? []) : [];
  return written.some(
    (each, index) =>
      each.kind === "entry" && each.name === undefined && nameIn(step?.previous.path[index]) !== undefined,
  );
}

/** Whether what one call of a function stores may be what an entry holds. */
function fillsEntry(graph: Graph, fn: FunctionWithBody, call: ts.Node, entry: ts.Node): boolean {
  if (!callersOf(graph, fn).frames.some((each) => each.call === call)) return true;
  const stopsAt = ({ node }: Value): boolean => ts.isParameter(node) && node.parent === fn;
  const isOfCall = ({ node, frame }: Value): boolean =>
    ts.findAncestor(node, (each) => each === fn) !== undefined &&
    (frameFor(fn, frame)?.call ?? call) === call;
  return (
    originsOf(graph, entry, [], { parts: true, text: true, callers: true, stopsAt }).find(isOfCall) !==
    undefined
  );
}

/** A test of another parameter is decisive only if the value has another way to go, as in `write ? write(x) : stringify(x)`. */
export function branchingTo(
  graph: Graph,
  site: ts.Node,
  fn: FunctionWithBody,
  reference: ts.Expression | undefined,
  origin?: Value,
): Branching {
  const subject = reference && dottedNameOf(reference);
  const isSubject = (node: ts.Node): boolean =>
    subject !== undefined && ts.isExpression(node) && dottedNameOf(node) === subject;
  // What a constructor was given is decided by the `new` of the instance that a method is called on.
  const owners = [
    fn,
    ...(ts.isClassLike(fn.parent) ? fn.parent.members.filter(ts.isConstructorDeclaration) : []),
  ];
  const isParameter = ({ node }: Value): boolean =>
    ts.isParameter(node) && owners.some((each) => each === node.parent);
  const readsParameter = (test: ts.Expression): boolean =>
    descendants(test, (node) => ts.isIdentifier(node) || isAccess(node))
      .filter(
        (node) =>
          localVariableOf(node) !== undefined &&
          !(ts.isPropertyAccessExpression(node.parent) && node.parent.name === node),
      )
      .some((node) =>
        originsOf(graph, node, [], {
          changes: false,
          stopsAt: (value) => isParameter(value) || isInvocation(value.node),
        }).find(isParameter),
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
  const way = origin ? stepsTo(origin) : [];
  return { fn, subject, guards, entry: way.some(isToAnyEntry) ? way[0]?.node : undefined };
}

/** Whether a value of one type is known to get to the site in a call. */
export function reachesSite(
  graph: Graph,
  { fn, subject, guards, entry }: Branching,
  call: ts.Node,
  type: ts.Type,
): boolean {
  const { checker } = graph;
  if (entry && !fillsEntry(graph, fn, call, entry)) return false;
  const frame = ts.isCallOrNewExpression(call)
    ? (calleesOf(graph, call).frames.find((each) => each.fn === fn) ?? frameOf({ call, fn }))
    : undefined;
  const typesOf = (node: ts.Expression): ts.Type[] => {
    if (subject !== undefined && dottedNameOf(node) === subject) return [type];
    const origins = originsOf(graph, node, [], { frame }).ends;
    const missing = [checker.getUndefinedType()];
    return origins.length > 0
      ? origins.flatMap((each) => (isUnassigned(each) ? missing : typesOfPlace(checker, each)))
      : missing;
  };
  return guards.every((guard) => isPassed(checker, guard, typesOf) ?? !guard.isDecisive);
}

export function isAboutSubject({ subject }: Branching, { test }: Guard): boolean {
  return (
    subject !== undefined &&
    hasDescendant(test, (node) => ts.isExpression(node) && dottedNameOf(node) === subject)
  );
}
