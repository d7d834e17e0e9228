import { memoize } from "../../collections.js";
import { attemptEach } from "../../compiler/attempt.js";
import { filesFound, projectFilesOf, projectFilesWith } from "../../compiler/origin.js";
import { hasMemberNamed } from "../../compiler/symbols.js";
import { holderOf, nameOf } from "../../compiler/syntax/declarations.js";
import { asMethodCall, isAccess, lastNameOf, propertyIn, unwrap } from "../../compiler/syntax/expressions.js";
import { instantiationsIn } from "../../compiler/syntax/instantiations.js";
import { argumentsOf, calleeOf, invocationsOf } from "../../compiler/syntax/invocations.js";
import { nodesOfKind } from "../../compiler/syntax/outline.js";
import { awaited, constituentsOf, reachableTypes } from "../../compiler/types.js";
import { type Checker, type Program, ts } from "../../compiler/typescript.js";
import type { Adjustment, BoundaryValue } from "../../constraints/plain/index.js";
import { defineSearch } from "../../consulted.js";
import { onlyFunctionOf } from "../../flow/calls.js";
import type { Graph } from "../../flow/graph.js";
import { wasPassedTo } from "../../flow/questions/receivers.js";
import { onlyOriginOf } from "../../flow/questions/values.js";
import type { Hooks } from "../../policy/model.js";
import { type CatalogEntry, fromPackage } from "../entry.js";

const isRemote = (type: ts.Type): boolean => hasMemberNamed(type, "[releaseProxy]");

/** The members of a remote, and of the remotes that it leads to. */
function memberNamesOf(checker: Checker, root: ts.Type): string[] {
  const remotesIn = (remote: ts.Type): ts.Type[] =>
    [
      ...remote.getProperties().map((member) => checker.getTypeOfSymbol(member)),
      ...[...remote.getCallSignatures(), ...remote.getConstructSignatures()].map((each) =>
        awaited(checker, each.getReturnType()),
      ),
    ].filter(isRemote);
  return reachableTypes(checker, root, remotesIn).flatMap((remote) =>
    remote.getProperties().map((member) => member.getName()),
  );
}

const REMOTES = defineSearch("remotes", {
  finds: ({ text }: ts.SourceFile) => /comlink|Remote</i.test(text),
});

/** A remote's methods may have any name, so the names come from where remotes are made, exposed or declared. */
const remoteNamesOf = memoize((program: Program): Set<string> => {
  const checker = program.getTypeChecker();
  const names = new Set<string>();
  for (const file of filesFound(() => projectFilesOf(program), REMOTES)) {
    const exposed = invocationsOf(file, "expose").flatMap((call) => argumentsOf(call).slice(0, 1));
    const aliases = nodesOfKind(file, ts.SyntaxKind.Parameter).filter(
      ({ type }) => type && isRemote(checker.getTypeFromTypeNode(type)),
    );
    for (const node of [
      ...invocationsOf(file, "wrap"),
      ...(instantiationsIn(file).get("Remote") ?? []),
      ...exposed,
      ...aliases,
    ]) {
      for (const name of attemptEach([node], (each) =>
        memberNamesOf(checker, checker.getTypeAtLocation(each)),
      ))
        names.add(name);
      names.add(nameOf(holderOf(node) ?? node) ?? "");
    }
  }
  return names;
});

/** The types that custom transfer handlers take over; `undefined` for a handler that does not say. */
const handledTypesOf = memoize((graph: Graph): (ts.Type | undefined)[] => {
  const { program, checker } = graph;
  return projectFilesWith(program, "transferHandlers")
    .flatMap((file) => invocationsOf(file, "set"))
    .filter((call) => lastNameOf(asMethodCall(call)?.receiver ?? call) === "transferHandlers")
    .map((call) => {
      const [, argument] = argumentsOf(call);
      const handler = argument && onlyOriginOf(graph, argument);
      const test =
        handler && ts.isObjectLiteralExpression(handler) ? propertyIn(handler, "canHandle") : undefined;
      const predicate = test && onlyFunctionOf(graph, test)?.type;
      return predicate && ts.isTypePredicateNode(predicate) && predicate.type
        ? checker.getTypeFromTypeNode(predicate.type)
        : undefined;
    });
});

/** `proxy`, `transfer` and handlers are honoured on a whole argument or result, not on what it holds. */
function escapeHatches({ checker, graph, node, type, value }: BoundaryValue): Adjustment {
  const isTransferred = value !== undefined && wasPassedTo(graph, value, ["transfer"], ["comlink"]);
  const isResult = value === undefined;
  const isNotCloned = (constituent: ts.Type): boolean =>
    isRemote(constituent) ||
    hasMemberNamed(constituent, "[proxyMarker]") ||
    handledTypesOf(graph).some((handled) => !handled || checker.isTypeAssignableTo(constituent, handled));
  const method = ts.isCallExpression(node) ? lastNameOf(calleeOf(node)) : undefined;
  return {
    exempt: method === "bind" || constituentsOf(checker, type).some(isNotCloned),
    // Whether the other side transfers its result cannot be seen from here.
    excuses: ({ messageId }) => messageId === "untransferred" && (isTransferred || isResult),
  };
}

const propertyReads: Hooks["valuesIn"] = ({ checker, program }, file) => {
  if (remoteNamesOf(program).size === 0 || !file.text.includes("await")) return [];
  return nodesOfKind(file, ts.SyntaxKind.AwaitExpression).flatMap((node) => {
    const read = unwrap(node.expression);
    if (!isAccess(read) || !remoteNamesOf(program).has(lastNameOf(read) ?? "")) return [];
    return isRemote(checker.getTypeAtLocation(read.expression))
      ? [{ node, type: checker.getTypeAtLocation(node) }]
      : [];
  });
};

export const comlink: CatalogEntry = {
  name: "comlink",
  covers:
    "arguments, results and awaited properties of a `Remote`, but for `proxy`, `transfer` and transfer handlers",
  packages: ["comlink"],
  tried: 4,
  policies: [
    {
      container: fromPackage("comlink")("Remote"),
      label: "Comlink",
      parameter: ["args", "return"],
      plain: "clone",
      receiver: "typed",
      unless: { passedTo: "proxy" },
      adjust: escapeHatches,
      calledAs: ({ program }) => remoteNamesOf(program),
      valuesIn: propertyReads,
    },
  ],
};
