// `traced: true`: the faults that show where a value comes from, and not in the type that it has at the site.

import { firstDefined, memoize, remember } from "../collections.js";
import { type Path, pathText, property } from "../compiler/paths.js";
import { familyOf } from "../compiler/platform.js";
import { nameOf } from "../compiler/syntax/declarations.js";
import { isAccess, unwrap } from "../compiler/syntax/expressions.js";
import { isCallable, isShapeless, primitiveOf } from "../compiler/types.js";
import { ts } from "../compiler/typescript.js";
import { nodesAt } from "../flow/call-models.js";
import { shown } from "../flow/evidence.js";
import { flowsOf } from "../flow/keys.js";
import { isIndex, isWhole, typesOfPlace } from "../flow/paths.js";
import { type End, stepsTo, type Value } from "../flow/query.js";
import {
  disclosedBy,
  isPartPresent,
  isTakenOut,
  memberReadBy,
  showsMembers,
  typesArriving,
} from "../flow/questions/disclosure.js";
import { isValue } from "../flow/questions/values.js";
import { traceFrom } from "../flow/trace.js";
import { code } from "../wording.js";
import type { ConstrainedSlot, Constraint } from "./constraint.js";
import type { Context, Fault } from "./verdicts/verdict.js";

export interface TracedFault extends Fault {
  /** The code that it comes from, and what that is called. */
  source: { node: ts.Node; text: string };
}

export interface Traced {
  faults: readonly Fault[];
  /** Where the ways end that have no fault. Those at a parameter go on in the callers. */
  ends: readonly End[];
}

const SIZES = /^(length|size|byteLength)$/;

function tracedFault(value: Value, fault: Fault, path: Path, name?: string): TracedFault {
  const { node } = value;
  const root = name ?? (ts.isExpression(node) ? node.getText() : (nameOf(node) ?? "value"));
  const text = pathText(path, ts.isObjectLiteralExpression(node) && path.length > 0 ? "" : root);
  return {
    ...fault,
    messageId: fault.messageId === "denied" ? "tracedType" : "tracedMember",
    // Text has no parts, so the way ends where the text lies.
    path: value.isText
      ? (stepsTo(value).findLast(({ isText }) => !isText)?.within ?? [])
      : [...value.within, ...fault.path],
    otherPaths: undefined,
    standsFor: undefined,
    source: { node, text },
    evidence: [
      shown("source", "the value comes from it", () => traceFrom(value, `It comes from ${code(text)}.`)),
    ],
  };
}

/** The fault of `user.password`. A member of text has no parts, and the size of any other tells nothing. */
function faultOfRead(context: Context, constraint: Constraint, value: Value): Fault | undefined {
  const { checker } = context;
  const name = constraint.judgeRead && memberReadBy(checker, value);
  const fault = name === undefined ? undefined : constraint.judgeRead?.(context, value.node, name);
  if (!fault) return undefined;
  const last = value.path.at(-1);
  const hasParts = typesOfPlace(checker, { ...value, path: [] }).some(
    (type) => !primitiveOf(type) && !isShapeless(checker, type),
  );
  const isSize = last?.kind === "property" && SIZES.test(last.name);
  return isWhole(value.path) || (hasParts && !isSize)
    ? tracedFault(value, fault, [], isAccess(value.node) ? undefined : name)
    : undefined;
}

/** The faults of `Object.values(user)`, if the list arrives whole. Code that takes its elements one by one may choose. */
function faultsOfListing(context: Context, constraint: Constraint, value: Value): Fault[] {
  const { checker, graph } = context;
  const { step, path } = value;
  if (path.at(-1)?.kind !== "entry" || !step || !isWhole(step.previous.path)) return [];
  const holder = { ...value, path: path.slice(0, -1), isCopy: true };
  return typesOfPlace(checker, holder)
    .flatMap((type) => (familyOf(checker, type) ? [] : constraint.judge(context, type).faults))
    .flatMap((fault) => fault.standsFor?.(fault.path) ?? fault)
    .filter((fault) => fault.path.length === 1 && isPartPresent(graph, holder, fault.path))
    .map((fault) => ({
      ...tracedFault(holder, fault, [...holder.path, ...fault.path]),
      ...(value.isText ? {} : { path: value.within }),
    }));
}

/** A spread carries a denied type only if it keeps all the members. */
function faultsOfType(
  context: Context,
  constraint: Constraint,
  value: Value,
  type: ts.Type,
): readonly Fault[] {
  const isCut = (): boolean =>
    type.getProperties().some((each) => isTakenOut(context.checker, value, [property(each.getName())]));
  const spread = value.isCopy && !isCut() ? (constraint.judgeSpread?.(context, type).faults ?? []) : [];
  const own = constraint
    .judge(context, type)
    .faults.filter(({ messageId, path }) => messageId !== "notAllowed" && (path.length > 0 || !value.isCopy))
    .flatMap((fault) => fault.standsFor?.(fault.path) ?? fault);
  // JSON has what a `toJSON` gives.
  const hidesMembers =
    !showsMembers(value) || (value.isText && !familyOf(context.checker, type) && type.getProperty("toJSON"));
  return [...spread, ...own.filter(({ path }) => !hidesMembers || path.every(isIndex))];
}

/** The faults that the type of one value on the way shows. */
function faultsOfValue(context: Context, constraint: Constraint, value: Value, site: ts.Node): Fault[] {
  const { checker, graph } = context;
  const depth = value.within.filter((step) => !value.isText || !isIndex(step)).length;
  if (!isValue(value.node)) return [];
  const counts = (origin: End): boolean => constraint.isStandIn?.(origin, site) !== true;
  const isPresent = ({ path }: Fault): boolean => isPartPresent(graph, value, path, counts);
  // A member that is put into a record has a name that no type shows.
  const isStored = value.step?.edge.kind === "change" && !value.isCopy && (constraint.isDeep || depth === 1);
  const stored = isStored
    ? firstDefined(typesOfPlace(checker, value), (type) =>
        constraint.judgeMember?.(context, type, value.within),
      )
    : undefined;
  if (stored && isPartPresent(graph, value, [], counts)) return [stored];
  const faults = (constraint.isDeep || depth === 0 ? typesOfPlace(checker, value) : []).flatMap((type) => {
    const found = faultsOfType(context, constraint, value, type);
    return found.length > 0 && typesArriving(checker, value).includes(type) ? found : [];
  });
  // The type at the site is taken at its word, unless the policy asks what its members hold.
  if (!value.step) return constraint.isStandIn ? faults.filter(isPresent) : faults;
  return faults.filter(isPresent).map((fault) => tracedFault(value, fault, [...value.path, ...fault.path]));
}

function trace(context: Context, constraint: Constraint, node: ts.Expression, rest: Path): Traced {
  const faults: Fault[] = [];
  const visit = (value: Value): boolean => {
    const read = faultOfRead(context, constraint, value);
    const found = read
      ? [read]
      : [...faultsOfValue(context, constraint, value, node), ...faultsOfListing(context, constraint, value)];
    faults.push(...found);
    // Beside a faulty member, a literal may have a parameter of the function around it.
    const inner = ts.isExpression(value.node) ? unwrap(value.node) : value.node;
    return found.length > 0 && !ts.isObjectLiteralExpression(inner) && !ts.isArrayLiteralExpression(inner);
  };
  const ends = disclosedBy(context.graph, node, rest, visit).ends.filter(({ isStopped }) => !isStopped);
  return { faults, ends };
}

/** An argument stands for itself. The container in `hashes.forEach(log)` stands for what the call's model gives it. */
function valuesOfArgument(
  { checker, graph }: Context,
  node: ts.Node,
): { value: ts.Expression; rest: Path }[] {
  const call = node.parent;
  const value = ts.isCallOrNewExpression(call) && call.arguments?.find((each) => each === node);
  if (!value) return [];
  if (!isCallable(checker.getTypeAtLocation(value))) return [{ value, rest: [] }];
  return flowsOf(graph, call)
    .filter(({ from, to }) => to.callback?.part === 0 && !from.callback && nodesAt(call, to).includes(value))
    .flatMap(({ from }) => nodesAt(call, from).map((each) => ({ value: each, rest: from.path })));
}

const known = memoize((_: Constraint) =>
  memoize((_: Context["graph"]) => new Map<ts.Node, Map<string, Traced>>()),
);

/** What the origins of a slot's values show. Nothing for a slot that no value fills, such as a written type. */
export function traceSlot(
  context: Context,
  { constraint, origin, sources, node, written }: ConstrainedSlot,
): Traced | undefined {
  if (!constraint.isTraced) return undefined;
  const values = origin
    ? [origin]
    : (sources?.map((value) => ({ value, rest: [] })) ?? (written ? [] : valuesOfArgument(context, node)));
  if (values.length === 0) return undefined;
  const all = values.map(({ value, rest }) =>
    remember(
      remember(known(constraint)(context.graph), value, () => new Map<string, Traced>()),
      pathText(rest, "at"),
      () => trace(context, constraint, value, rest),
    ),
  );
  return { faults: all.flatMap(({ faults }) => faults), ends: all.flatMap(({ ends }) => ends) };
}
