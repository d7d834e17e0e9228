import { toList } from "../../collections.js";
import { type Call, type Parameter, parameterIn } from "../../compiler/call.js";
import { ELEMENT, type Path } from "../../compiler/paths.js";
import { definitionOf } from "../../compiler/syntax/declarations.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import { along, filledAlong, filledBy, type FilledSlot, type Slot } from "../../constraints/slots.js";
import type { Graph } from "../../flow/graph.js";
import type { Requirement } from "../../policy/model.js";
import { headOf } from "./placement.js";

/** `splitsLiterals` follows the path into a written-out array, to judge each element where it stands. */
export function filledByEach(
  graph: Graph,
  values: readonly ts.Expression[],
  path: Path,
  splitsLiterals = true,
): FilledSlot[] {
  const { checker } = graph;
  return values.flatMap((argument) => {
    if (ts.isSpreadElement(argument))
      return along(checker, filledBy(checker, argument.expression), [ELEMENT, ...path]);
    return splitsLiterals
      ? filledAlong(graph, argument, path)
      : along(checker, filledBy(checker, argument), path);
  });
}

export function filledByArguments(
  graph: Graph,
  call: Call,
  parameter: Parameter,
  path: Path,
  splitsLiterals = true,
): FilledSlot[] {
  const isRest = parameter.declaration.dotDotDotToken !== undefined;
  const inEach = isRest && path[0]?.kind === "element" ? path.slice(1) : path;
  return filledByEach(graph, call.argumentsFor(parameter) ?? [], inEach, splitsLiterals);
}

/** In a helper's body, `args[0]` of a rest parameter is the first argument. In a policy, such a path leads into each. */
export function filledByRestIndex(
  graph: Graph,
  call: Call,
  parameter: Parameter,
  [step, ...inner]: Path,
): FilledSlot[] | undefined {
  if (!parameter.declaration.dotDotDotToken || step?.kind !== "property") return undefined;
  const [given, index] = [call.argumentsFor(parameter) ?? [], Number(step.name)];
  return given.slice(0, index + 1).some(ts.isSpreadElement)
    ? []
    : filledByEach(graph, toList(given[index]), inner);
}

/** The overloads that a call chooses among. */
function overloadsOf({ declarations }: Call): readonly ts.Node[] {
  return declarations
    .map(definitionOf)
    .flatMap((each): readonly ts.Node[] =>
      ts.isClassLike(each) ? each.members.filter(ts.isConstructorDeclaration) : [each],
    );
}

/** For a constraint that needs a value: what the parameter holds if its argument is left out, which may be a default. */
export function filledByOmission(
  checker: Checker,
  call: Call,
  requirement: Requirement,
  { name, path }: Slot,
): FilledSlot | undefined {
  const isAsked = requirement.constraint.needsValue && requirement.slots.some((each) => each.name === name);
  if (!isAsked || requirement.inherited || path.length > 0 || !ts.isCallOrNewExpression(call.node))
    return undefined;
  const declared = overloadsOf(call).flatMap((each) => parameterIn(each, name) ?? []);
  const called = call.parameter(name, requirement.declaration);
  const parameter = called ?? declared[0];
  if (!parameter || parameter.declaration.dotDotDotToken || call.argumentsFor(parameter)?.length !== 0)
    return undefined;
  const fallback = [parameter, ...declared].find(({ declaration }) => declaration.initializer)?.declaration
    .initializer;
  return {
    type: fallback ? checker.getTypeAtLocation(fallback) : checker.getUndefinedType(),
    node: headOf(call),
    isOmitted: true,
  };
}
