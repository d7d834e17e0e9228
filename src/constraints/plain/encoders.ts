import * as v from "valibot";
import { memoize, type OneOrMore, remember, toList } from "../../collections.js";
import { ancestorSymbolsOf } from "../../compiler/ancestors.js";
import { invocationsNamed } from "../../compiler/mentions.js";
import { projectFilesWith } from "../../compiler/origin.js";
import { typesAt } from "../../compiler/paths.js";
import { fitsName } from "../../compiler/specifier.js";
import { dealias, initializerOf, symbolOf } from "../../compiler/symbols.js";
import { isBinary } from "../../compiler/syntax/expressions.js";
import { argumentsOf, calleeOf } from "../../compiler/syntax/invocations.js";
import { isAnyOrUnknown } from "../../compiler/types.js";
import { ts } from "../../compiler/typescript.js";
import { onlyFunctionOf } from "../../flow/calls.js";
import type { Graph } from "../../flow/graph.js";
import { usesOf, type Value } from "../../flow/query.js";
import { resolvesTo } from "../../flow/questions/packages.js";
import type { Field } from "../fields.js";
import { either, isTable, keyed, NAME, oneOrMore, SLOT } from "../schemas.js";
import { parseSlot } from "../slots.js";

/** The last argument of each call of a function, or the functions at a path such as `transport[].encode` in what some files export. */
export type Encoders =
  { calls: string; from?: OneOrMore<string> } | { exports: string; file: OneOrMore<string> };

const byCall = keyed({ calls: NAME, from: v.optional(oneOrMore(NAME)) });
const byExport = keyed({ exports: SLOT, file: oneOrMore(NAME) });

export const ENCODERS: Field = {
  schema: either([byCall, byExport], (input) => (isTable(input) && "calls" in input ? byCall : byExport)),
  spelling: "none",
};

function functionsOf(graph: Graph, encoders: Encoders): ts.Node[] {
  const { program, checker } = graph;
  if ("calls" in encoders)
    return invocationsNamed(program, encoders.calls)
      .filter((call) =>
        resolvesTo(checker, calleeOf(call), encoders.from === undefined ? undefined : toList(encoders.from)),
      )
      .flatMap((call) => argumentsOf(call).slice(-1));
  const { name, path } = parseSlot(encoders.exports);
  return projectFilesWith(program, name)
    .filter(({ fileName }) => toList(encoders.file).some((each) => fitsName(fileName, `*/${each}`)))
    .flatMap((file) => checker.getSymbolAtLocation(file) ?? [])
    .flatMap(
      (module) =>
        dealias(checker, checker.tryGetMemberInModuleExports(name, module))?.getDeclarations() ?? [],
    )
    .flatMap((declaration): ts.Node | ts.Node[] => {
      const value = initializerOf(declaration);
      const types = value ? typesAt(checker, checker.getTypeAtLocation(value), path) : [];
      return value ? types.map((type) => type.getCallSignatures()[0]?.declaration ?? value) : declaration;
    });
}

/** The classes that an encoder tests its value for. `undefined` stands for a look at the value that may accept anything. */
function classesTakenBy(graph: Graph, encoder: ts.Node): (ts.Symbol | undefined)[] {
  const { checker } = graph;
  const [parameter] = onlyFunctionOf(graph, encoder)?.parameters ?? [];
  if (!parameter || !ts.isIdentifier(parameter.name)) return [undefined];
  const isUntyped = (node: ts.Node): boolean => isAnyOrUnknown(checker.getTypeAtLocation(node));
  const classTestedAt = ({ node, path }: Value): ts.Expression | undefined =>
    path.length === 0 && isBinary(node.parent, "instanceof") && node.parent.left === node
      ? node.parent.right
      : undefined;
  // Behind a test, the value is known to be of a class that is taken.
  const isNarrowed = ({ node, step }: Value): boolean =>
    step?.edge.kind === "variable" &&
    !isUntyped(node) &&
    (step.previous.node === parameter || isUntyped(step.previous.node));
  const stopsAt = (value: Value): boolean => classTestedAt(value) !== undefined || isNarrowed(value);
  return usesOf(graph, parameter, [], { stopsAt }).ends.flatMap((use) => {
    const tested = classTestedAt(use);
    return tested ? [symbolOf(checker, tested)] : use.isStopped ? [] : [undefined];
  });
}

const taken = memoize<Graph, Map<Encoders, (ts.Symbol | undefined)[]>>(() => new Map());

export function isEncoded(graph: Graph, encoders: Encoders, type: ts.Type): boolean {
  return remember(taken(graph), encoders, () =>
    functionsOf(graph, encoders).flatMap((each) => classesTakenBy(graph, each)),
  ).some((symbol) => !symbol || ancestorSymbolsOf(graph.checker, type).includes(symbol));
}
