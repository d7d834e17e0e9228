// Which instance a `this` is, and so which class's member it reads.

import { distinct, firstDefined, memoize, toList } from "../collections.js";
import { hasModifier, nameOf } from "../compiler/syntax/declarations.js";
import { isBinary } from "../compiler/syntax/expressions.js";
import type { Invocation } from "../compiler/syntax/invocations.js";
import { ts } from "../compiler/typescript.js";
import { containerOf, eventsAfter } from "./control-flow.js";
import { accessesIn, classOfThis, type Field, isField, memberIn, membersOf } from "./definitions.js";
import { classBuiltIn, frameAround, frameOf, stackOf } from "./frames.js";
import type { Frame, Graph } from "./graph.js";
import { classesOfInstances, classNamedBy, constructorOf, withBases, withSubclasses } from "./inheritance.js";

type Class = ts.ClassLikeDeclaration;

const superCallIn = (constructor: { body: ts.Block }): ts.CallExpression | undefined =>
  firstDefined(constructor.body.statements, (each) =>
    ts.isExpressionStatement(each) &&
    ts.isCallExpression(each.expression) &&
    each.expression.expression.kind === ts.SyntaxKind.SuperKeyword
      ? each.expression
      : undefined,
  );

/** The frames in which a `new` builds its instance: one for its class, and one for each base. */
export function framesBuilding({ checker }: Graph, made: ts.NewExpression, around?: Frame): readonly Frame[] {
  const built = classNamedBy(checker, made.expression);
  if (!built || stackOf(around).some(({ call }) => call === made)) return [];
  let [call, outer]: [Invocation, Frame | undefined] = [made, around];
  const frames = withBases(checker, built).map((owner) => {
    const constructor = constructorOf(owner);
    const frame = frameOf<Frame>({
      call,
      fn: constructor ?? owner,
      outer,
      closure: frameAround(owner, outer),
    });
    const next = constructor && superCallIn(constructor);
    if (next) [call, outer] = [next, frame];
    return frame;
  });
  for (const frame of frames) frame.instance = frames;
  return frames;
}

/** The frames that built the instance whose class a node stands in, if the query knows which that is. */
export function instanceAround(node: ts.Node, frame: Frame | undefined): readonly Frame[] | undefined {
  const owner = frame && ts.findAncestor(node.parent, ts.isClassLike);
  for (let at = frameAround(node, frame); at; at = at.closure)
    if (at.instance?.some((each) => classBuiltIn(each) === owner)) return at.instance;
  return undefined;
}

/** The classes that the instance around a node may have. */
function classesAround(
  graph: Graph,
  owner: Class,
  node: ts.Node,
  frame: Frame | undefined,
): readonly Class[] {
  const [first] = instanceAround(node, frame) ?? [];
  return first ? toList(classBuiltIn(first)) : classesOfInstances(graph, owner);
}

const declares = (graph: Graph, owner: Class, name: string): boolean =>
  withSubclasses(graph, owner).some((each) => each !== owner && membersOf(each).has(name));

export function isOverridden(graph: Graph, member: ts.Node): boolean {
  const [owner, name] = [member.parent, nameOf(member)];
  return ts.isClassLike(owner) && name !== undefined && !name.startsWith("#") && declares(graph, owner, name);
}

/**
 * The member of this name that an instance of a class has. Where every instance overrides it, and not all in the same way,
 * that cannot be told. To follow them all would join what one subclass gives to what another takes.
 */
export function memberOfInstances(
  graph: Graph,
  owner: Class,
  name: string,
  classes = (): readonly Class[] => classesOfInstances(graph, owner),
): readonly ts.Declaration[] {
  const declared = memberIn(withBases(graph.checker, owner), name);
  if (name.startsWith("#") || !declares(graph, owner, name)) return declared;
  const [only = [], ...others] = distinct(
    classes().map((each) => memberIn(withBases(graph.checker, each), name)),
  );
  return others.length === 0 ? only : others.includes(declared) || only === declared ? declared : [];
}

/** The member that is read from a `this` or a `super`. */
export function memberOfThis(
  graph: Graph,
  receiver: ts.Node,
  name: string,
  frame: Frame | undefined,
): readonly ts.Declaration[] {
  const owner = classOfThis(receiver);
  if (!owner) return [];
  return receiver.kind === ts.SyntaxKind.SuperKeyword
    ? memberIn(withBases(graph.checker, owner).slice(1), name)
    : memberOfInstances(graph, owner, name, () => classesAround(graph, owner, receiver, frame));
}

const assignmentsIn = memoize((_: Class) => new Map<string, boolean>());

/** Whether a class gives a member of its base another first value: by an initialiser, or on each way through its constructor. */
function replaces({ checker }: Graph, owner: Class, name: string): boolean {
  const known = assignmentsIn(owner).get(name);
  if (known !== undefined) return known;
  const constructor = constructorOf(owner);
  const assignments = toList(accessesIn(owner).get(name))
    .filter((each) => classOfThis(each.expression) && containerOf(each) === constructor)
    .flatMap((each) => (isBinary(each.parent, "=") && each.parent.left === each ? { at: each.parent } : []));
  const isReplaced =
    toList(membersOf(owner).get(name)).some(
      (each) => isField(each) && (ts.isParameter(each) || each.initializer),
    ) ||
    (constructor !== undefined &&
      assignments.length > 0 &&
      !eventsAfter(checker, constructor, assignments, () => true).isStartReached);
  assignmentsIn(owner).set(name, isReplaced);
  return isReplaced;
}

/** Whether one instance can have both a read of a field and what the code `at` puts into it. */
export function isOfSameInstance(
  graph: Graph,
  field: Field,
  at: ts.Node,
  read: ts.Node,
  frame: Frame | undefined,
): boolean {
  const [owner, writer, reader] = [field, at, read].map((each) => ts.findAncestor(each, ts.isClassLike));
  if (!owner || !writer || !reader || hasModifier(field, ts.ModifierFlags.Static)) return true;
  const family = withSubclasses(graph, owner);
  if (family.length === 1 || !family.includes(writer) || !family.includes(reader)) return true;
  const isBuilding = (node: ts.Node): boolean =>
    node !== field.name && (node === field || ts.isConstructorDeclaration(containerOf(node)));
  return classesAround(graph, reader, read, frame).some((each) => {
    const classes = withBases(graph.checker, each);
    const later = isBuilding(at) && !isBuilding(read) ? classes.slice(0, classes.indexOf(writer)) : [];
    return classes.includes(writer) && !later.some((other) => replaces(graph, other, nameOf(field) ?? ""));
  });
}
