import path from "node:path";
import { memoize, type OneOrMore, remember, toList } from "../collections.js";
import { installedMajorOf, projectFilesWith } from "../compiler/origin.js";
import { fitsName } from "../compiler/specifier.js";
import { initializerOf } from "../compiler/symbols.js";
import { declarationsIn, decoratorsAround, hasModifier, nameOf } from "../compiler/syntax/declarations.js";
import { propertyIn } from "../compiler/syntax/expressions.js";
import { isInvocation } from "../compiler/syntax/invocations.js";
import { nodesOfKind } from "../compiler/syntax/outline.js";
import { literalValuesOf } from "../compiler/types.js";
import { type Program, ts } from "../compiler/typescript.js";
import { type FilledSlot, parseSlots, valueOf } from "../constraints/slots.js";
import type { Context } from "../constraints/verdicts/verdict.js";
import { handsOnParsedBody } from "../flow/questions/fetchers.js";
import { callChainOf, wasPassedTo } from "../flow/questions/receivers.js";
import { isCalled } from "./call-conditions.js";
import type { Policy, RequiredUse } from "./model.js";
import {
  type Answer,
  hasOption,
  isSetAnywhere,
  literalsSetting,
  makersOf,
  receiverAt,
} from "./option-conditions.js";
import { isCallTo, type Packages } from "../flow/questions/packages.js";
import type { Condition } from "./settings.js";

const namesFound = memoize<Program, Map<string, boolean>>(() => new Map());

/** Whether the project imports a name, or sets an option of that name. */
function isNamedIn(program: Program, name: string): boolean {
  const { ImportSpecifier, PropertyAssignment, ShorthandPropertyAssignment } = ts.SyntaxKind;
  const namesIt = (file: ts.SourceFile): boolean =>
    nodesOfKind(file, ImportSpecifier, PropertyAssignment, ShorthandPropertyAssignment).some(
      (each) => nameOf(each) === name && initializerOf(each)?.kind !== ts.SyntaxKind.FalseKeyword,
    ) ||
    (declarationsIn(file)
      .get(name)
      ?.some((each) => hasModifier(each, ts.ModifierFlags.Export)) ??
      false);
  return remember(namesFound(program), name, () => projectFilesWith(program, name).some(namesIt));
}

/** Whether a use gives a callback that hands on parsed JSON. If it gives none, the project's options of that name stand in. */
function givesUntyped({ graph }: Context, use: RequiredUse, name: string, packages: Packages): boolean {
  const own = use.given(parseSlots(name))?.flatMap((filled) => valueOf(filled) ?? []) ?? [];
  const shared = (): ts.Expression[] =>
    literalsSetting(graph, name, packages)
      .flatMap((literal) => propertyIn(literal, name) ?? [])
      .filter(ts.isExpression);
  const callbacks = own.length > 0 ? own : shared();
  return callbacks.length > 0 && callbacks.every((each) => handsOnParsedBody(graph, each));
}

function answer(
  context: Context,
  condition: Condition,
  use: RequiredUse,
  value: ts.Expression | undefined,
): Answer {
  const { checker, graph } = context;
  const packages =
    "from" in condition && condition.from ? toList(condition.from) : use.requirement.policy.packages;
  const isCallOf = (names: OneOrMore<string>) => (node: ts.Node) =>
    isInvocation(node) && isCallTo(checker, node, toList(names), packages);
  if ("calls" in condition) return isCalled(graph, use, condition, packages);
  if ("names" in condition) return toList(condition.names).some((name) => isNamedIn(context.program, name));
  if ("option" in condition) return hasOption(context, use, condition, packages);
  if ("sets" in condition) return isSetAnywhere(graph, condition, packages);
  if ("madeBy" in condition)
    return toList(receiverAt(use))
      .flatMap((each) => [...callChainOf(graph, each).calls, ...makersOf(graph, each)])
      .some(isCallOf(condition.madeBy));
  if ("decorator" in condition) return decoratorsAround(use.node).some(isCallOf(condition.decorator));
  if ("interceptors" in condition)
    return toList(condition.interceptors).some((name) =>
      context.frameworks.mayBeIntercepted(context.graph, name, use.node, packages),
    );
  if ("untyped" in condition) return givesUntyped(context, use, condition.untyped, packages);
  if ("file" in condition)
    return toList(condition.file).some((name) =>
      fitsName(path.basename(use.node.getSourceFile().fileName), name),
    );
  if ("since" in condition)
    return (installedMajorOf(use.requirement.container.getSourceFile()) ?? 0) >= condition.since;
  if ("module" in condition) return context.frameworks.sideOf(use.node) === condition.module;
  if ("passedTo" in condition)
    return value !== undefined && wasPassedTo(context.graph, value, toList(condition.passedTo), packages);
  const { argument, isNot, notMadeBy } = condition;
  const isOther = ({ type, origin }: FilledSlot): boolean =>
    (isNot === undefined || literalValuesOf(checker, type)?.join() !== isNot) &&
    (notMadeBy === undefined ||
      !origin ||
      !makersOf(graph, origin.value, origin.rest).every(isCallOf(notMadeBy)));
  return use.given(parseSlots(argument))?.some(isOther);
}

/** Whether a policy's `when` and `unless` let it hold for one value. A helper has answered them for its callers. */
export function holdsFor(context: Context, use: RequiredUse, value: ts.Expression | undefined): boolean {
  const { policy, inherited } = use.requirement;
  const is = (wanted: boolean) => (condition: Condition) => answer(context, condition, use, value) === wanted;
  return (
    inherited !== undefined ||
    (toList(policy.settings.when).every(is(true)) && toList(policy.settings.unless).every(is(false)))
  );
}

/** Whether `when` can be met at a node, as far as syntax tells. */
export function mayHoldAt({ frameworks }: Context, { settings }: Policy, node: ts.Node): boolean {
  return toList(settings.when).every(
    (condition) => !("module" in condition) || frameworks.sideOf(node) === condition.module,
  );
}
