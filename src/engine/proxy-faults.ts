import { packagesIn } from "../catalog/entry.js";
import { PROXY_MAKERS, type ProxyMaker, RAW_MARKS } from "../catalog/models/proxies.js";
import { firstDefined } from "../collections.js";
import { isClassInstance } from "../compiler/ancestors.js";
import { isFromPackage } from "../compiler/origin.js";
import type { Path } from "../compiler/paths.js";
import { familyOf } from "../compiler/platform.js";
import { declarationsOf, hasMemberNamed } from "../compiler/symbols.js";
import { dottedNameOf, isAccess, rootOf } from "../compiler/syntax/expressions.js";
import { isWrittenAsPrimitive } from "../compiler/syntax/literals.js";
import { descendants } from "../compiler/syntax/walk.js";
import { constituentsOf, isCallable, isGeneric, isShapeless, primitiveOf } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import type { Context, Fault } from "../constraints/verdicts/verdict.js";
import { isField } from "../flow/definitions.js";
import type { Graph, Place } from "../flow/graph.js";
import { typesOfPlace } from "../flow/paths.js";
import { originsOf, type Value } from "../flow/query.js";
import { comesOnlyFrom } from "../flow/questions/contents.js";
import { membersAlong } from "../flow/questions/deletions.js";
import { copiedMembersOf } from "../flow/questions/hidden-parts.js";
import { resolveDeclarations } from "../sites/call/requirements.js";
import { code } from "../wording.js";

/** A second argument may ask for some members to be left as they are. */
const hasOptions = (call: ts.CallExpression): boolean => call.arguments.length > 1;

/** Only plain objects and arrays are wrapped, and not one that is marked as raw. */
function isProxied(checker: Checker, type: ts.Type): boolean {
  return (
    !primitiveOf(type) &&
    !isShapeless(checker, type) &&
    !isGeneric(type) &&
    !isCallable(type) &&
    !RAW_MARKS.some((name) => hasMemberNamed(type, name)) &&
    (familyOf(checker, type) ?? "array") === "array" &&
    !isClassInstance(checker, type)
  );
}

/** The objects in a value that come out of a maker of proxies. */
function proxiesIn(
  graph: Graph,
  value: ts.Expression,
  makerAt: (node: ts.Node) => ProxyMaker | undefined,
): { within: Path; type: ts.Type; maker: string }[] {
  const { checker } = graph;
  const stopsAt = ({ node }: Value): boolean =>
    makerAt(node) !== undefined || (ts.isExpression(node) && isWrittenAsPrimitive(node));
  return originsOf(graph, value, [], { parts: true, stopsAt }).ends.flatMap((origin) => {
    const maker = makerAt(origin.node);
    if (!maker || origin.path.length < maker.depth) return [];
    const types = typesOfPlace(checker, origin);
    // A spread copies only the outermost object.
    const parts = origin.isCopy
      ? copiedMembersOf(checker, origin, types)
      : types.map((type) => ({ type, within: origin.within }));
    return parts.flatMap(({ type, within }) => {
      const proxied = constituentsOf(checker, type).find((each) => isProxied(checker, each));
      return proxied ? { within, type: proxied, maker: maker.name } : [];
    });
  });
}

const makersIn = ({ program }: Context): ProxyMaker[] =>
  PROXY_MAKERS.filter(({ packageName }) => packagesIn(program).has(packageName));

/** Tells the maker whose result a call is, or that wraps a field. */
function createFinder(
  checker: Checker,
  makers: readonly ProxyMaker[],
): (node: ts.Node) => ProxyMaker | undefined {
  const makerCalledBy = (call: ts.Node, isOfFields: boolean): ProxyMaker | undefined =>
    ts.isCallExpression(call) && (isOfFields ? call.arguments.length === 1 : !hasOptions(call))
      ? makers.find(
          (each) =>
            Boolean(each.isOfFields) === isOfFields &&
            dottedNameOf(call.expression) === each.name &&
            resolveDeclarations({ checker }, rootOf(call.expression)).some((declaration) =>
              isFromPackage(declaration, each.packageName),
            ),
        )
      : undefined;
  const makerOfField = (field: ts.Node): ProxyMaker | undefined =>
    firstDefined(
      (ts.isPropertyDeclaration(field) ? [...field.parent.members] : [])
        .filter(ts.isConstructorDeclaration)
        .flatMap((each) => descendants(each, ts.isCallExpression)),
      (call) => makerCalledBy(call, true),
    );
  const mayHaveFields = makers.some(({ isOfFields }) => isOfFields);
  return (node) =>
    ts.isCallExpression(node) || !mayHaveFields
      ? makerCalledBy(node, false)
      : firstDefined(isAccess(node) ? declarationsOf(checker, node) : [node], makerOfField);
}

export function faultsOfProxies(context: Context, value: ts.Expression): Fault[] {
  const makers = makersIn(context);
  const proxies =
    makers.length > 0 ? proxiesIn(context.graph, value, createFinder(context.checker, makers)) : [];
  return proxies.map(({ within, type, maker }) => ({
    messageId: "proxy",
    path: within,
    type,
    detail: code(maker),
  }));
}

/** Whether a `Map` or a `Set` has been through a maker that gives it a `toJSON`. That goes into no instance of a class. */
export function isConvertedByProxy(context: Context, part: Place, { messageId, type }: Fault): boolean {
  const { checker, graph } = context;
  const makers = makersIn(context).filter((each) => each.convertsCollections);
  if (makers.length === 0 || messageId !== "emptied" || !/^(map|set)$/.test(familyOf(checker, type) ?? ""))
    return false;
  const makerAt = createFinder(checker, makers);
  const isConverted = ({ node, path }: Place): boolean => {
    const members = membersAlong(checker, checker.getTypeAtLocation(node), path);
    const lastField = members
      .flatMap((each) => each.getDeclarations() ?? [])
      .findLast((each) => isField(each));
    return makerAt(lastField ?? node) !== undefined;
  };
  return comesOnlyFrom(graph, part, isConverted);
}
