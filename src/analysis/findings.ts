import { append } from "../collections.js";
import { ts } from "../compiler.js";
import { Comparable } from "../constraints/comparable/index.js";
import { type ClassOf, type Constraint, verdictOn } from "../constraints/constraint.js";
import { treatmentBefore } from "../flow/inspection.js";
import { isHelper } from "../inheritance/helpers.js";
import { looseFlowsAt } from "../inheritance/routes.js";
import { isSamePolicy, type Site } from "../policy/model.js";
import { attempt } from "../program/failures.js";
import { isShapeless, membersOf, reachableTypes, typeArgumentsOf } from "../program/types.js";
import { functionReturning, isFunctionLiteral } from "../syntax/functions.js";
import type { Context, Fault } from "../verdicts/verdict.js";
import { weigh } from "./relevance.js";

/** No message tells of more, and each is weighed against the code. */
export const MAX_FAULTS = 64;

type MessageIdOf<Kind extends Constraint> = ReturnType<Kind["judge"]>["faults"][number]["messageId"];

/** A site that fails, with its faults, the one with the shortest path first. */
export interface Finding<Kind extends Constraint = Constraint, MessageId extends string = MessageIdOf<Kind>> {
  site: Site & { constraint: Kind };
  /** The sites of other policies that fail on the same type here. */
  alongside: Site[];
  node: ts.Node;
  faults: readonly [Fault<MessageId>, ...Fault<MessageId>[]];
}

/** Of several arguments that a type was inferred from, the one that brought the fault in. */
function blame(context: Context, site: Site, fault: Fault): ts.Node {
  const { checker } = context;
  const partsOf = (type: ts.Type): ts.Type[] => [
    ...typeArgumentsOf(checker, type),
    ...type.getCallSignatures().map((each) => each.getReturnType()),
  ];
  const brings = (type: ts.Type): boolean => {
    const widened = membersOf(checker, type).map((member) => checker.getBaseTypeOfLiteralType(member));
    return (
      widened.includes(fault.type) ||
      (fault.path.length > 0 &&
        site.constraint.judge(context, type).faults.some((each) => each.type === fault.type))
    );
  };
  const sources = fault.messageId === "duplicate" ? site.sources?.toReversed() : site.sources;
  return (
    sources?.find((source) =>
      reachableTypes(checker, checker.getTypeAtLocation(source), partsOf).some(brings),
    ) ?? site.node
  );
}

/** A helper's `unknown` parameter is no fault of the helper's, if its callers answer for it. */
function isLeftToCallers({ checker }: Context, site: Site, { type }: Fault): boolean {
  if (type.flags & ts.TypeFlags.Any || !isShapeless(checker, type)) return false;
  return looseFlowsAt(checker, site).some(
    ({ parameter, bindings }) =>
      isHelper(parameter.parent) && treatmentBefore(site.use.node, bindings) !== "inspected",
  );
}

/** The written type that an expression is the value of, as far as literals and conditionals lead. */
function annotationGoverning(use: ts.Node): ts.Node | undefined {
  for (let node = use; ts.isExpression(node) || ts.isObjectLiteralElement(node); node = node.parent) {
    const { parent } = node;
    const { type, initializer } = parent as Partial<ts.VariableDeclaration>;
    if (
      type &&
      (initializer === node || ts.isAssertionExpression(parent) || ts.isSatisfiesExpression(parent))
    )
      return type;
    const fn = functionReturning(node);
    if (fn?.type ?? (fn && !isFunctionLiteral(fn))) return fn.type;
    if (fn) return annotationGoverning(fn);
  }
  return undefined;
}

/** One fault, one report: not again by an outer site, by an annotation's initialiser, or by a second policy. */
function withoutRepeats(findings: readonly Finding[]): Finding[] {
  const inside = new Map<ts.Node, Finding[]>();
  for (const finding of findings) {
    for (let at = finding.site.use.node; !ts.isSourceFile(at) && !ts.isStatement(at); at = at.parent)
      append(inside, at, finding);
  }
  const reported = new Map<ts.Node, Finding[]>();
  return findings.flatMap((finding): Finding[] => {
    const { site, node } = finding;
    const { use, constraint } = site;
    const underSamePolicy = (within: ts.Node | undefined): Finding[] =>
      (within && inside.get(within))?.filter(
        (other) =>
          isSamePolicy(other.site.use.requirement.policy, use.requirement.policy) &&
          other.site.use.node !== use.node,
      ) ?? [];
    const typesIn = (others: readonly Finding[]): ts.Type[] =>
      others.flatMap((other) => other.faults.map(({ type }) => type));
    if (underSamePolicy(annotationGoverning(ts.isBlock(use.node) ? node : use.node)).length > 0) return [];
    const comparison = constraint instanceof Comparable ? constraint.options.comparison : undefined;
    const inner = comparison
      ? []
      : typesIn(
          underSamePolicy(ts.isCallExpression(use.node) && !site.origin && !site.written ? use.node : node),
        );
    const [first, ...others] = finding.faults.filter(({ type }) => !inner.includes(type));
    if (!first) return [];
    const place = comparison?.comparator ?? node;
    const earlier = reported
      .get(place)
      ?.find(({ faults }) => constraint instanceof Comparable || faults[0].type === first.type);
    if (earlier) {
      earlier.alongside.push(site);
      return [];
    }
    const kept: Finding = { ...finding, faults: [first, ...others] };
    append(reported, place, kept);
    return [kept];
  });
}

export type Counts<Class extends ClassOf<Constraint>> = (
  fault: Fault,
  site: Site & { constraint: InstanceType<Class> },
) => boolean;

/** The sites that fail a constraint of one of these classes. `counts` picks the faults that a rule's options ask for. */
export function findingsAmong<Class extends ClassOf<Constraint>>(
  context: Context,
  sites: readonly Site[],
  classes: readonly Class[],
  counts: Counts<Class> = () => true,
): Finding<InstanceType<Class>>[] {
  if (sites.length === 0) return [];
  const isWanted = (site: Site): site is Site & { constraint: InstanceType<Class> } =>
    classes.some((each) => site.constraint instanceof each);
  const examine = (site: Site & { constraint: InstanceType<Class> }): Finding[] => {
    const counted = verdictOn(context, site)
      .faults.filter((fault) => counts(fault, site) && !isLeftToCallers(context, site, fault))
      .slice(0, MAX_FAULTS)
      .flatMap((fault) => weigh(context, site, fault) ?? [])
      .filter((fault) => counts(fault, site));
    const [first, ...others] = [
      ...counted.filter(({ reasons }) => !reasons),
      ...counted.filter(({ reasons }) => reasons),
    ];
    return first
      ? [{ site, alongside: [], node: blame(context, site, first), faults: [first, ...others] }]
      : [];
  };
  const findings = sites.filter(isWanted).flatMap((site) =>
    attempt(
      site.node,
      () => examine(site),
      () => [],
    ),
  );
  return withoutRepeats(findings) as Finding<InstanceType<Class>>[];
}
