import { toList } from "../../collections.js";
import { isClassInstance, mappedFrom } from "../../compiler/ancestors.js";
import { type Path, property, typesAt } from "../../compiler/paths.js";
import { familyOf } from "../../compiler/platform.js";
import { hasMemberNamed } from "../../compiler/symbols.js";
import { argumentsOf, calleeOf, invocationAround } from "../../compiler/syntax/invocations.js";
import { contains } from "../../compiler/syntax/walk.js";
import { nonNullishConstituentsOf } from "../../compiler/types.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import type { Adjust } from "../../constraints/plain/index.js";
import { onlyFunctionOf } from "../../flow/calls.js";
import type { Graph } from "../../flow/graph.js";
import { pathAfter } from "../../flow/paths.js";
import { type Flow, usesOf } from "../../flow/query.js";
import { readsIn } from "../../flow/questions/values.js";
import { writesAt } from "../../flow/writes.js";
import { type CatalogEntry, type CatalogPolicy, fromPackage } from "../entry.js";

/** Immer drafts no instance, unless its class is marked `[immerable]`. */
function liesInInstance(checker: Checker, root: ts.Type, path: Path): boolean {
  const isUndrafted = (type: ts.Type): boolean =>
    [type, ...mappedFrom(checker, type)].some((each) => isClassInstance(checker, each)) &&
    !familyOf(checker, type) &&
    ![type, ...toList(type.getSymbol()).map((each) => checker.getTypeOfSymbol(each))].some((each) =>
      hasMemberNamed(each, "[DRAFTABLE]"),
    );
  return path.some((_, length) =>
    typesAt(checker, root, path.slice(0, length)).some((type) =>
      nonNullishConstituentsOf(checker, type).some(isUndrafted),
    ),
  );
}

/** Nor does it draft what the recipe has put there itself, as after `draft.tags = new Set()`. */
function readsOriginal(graph: Graph, uses: Flow): boolean {
  const writes = uses.values.flatMap(({ node, path }) =>
    writesAt(graph, node).filter(
      (write) => ts.isBinaryExpression(write.at) && pathAfter(path, write.path) !== undefined,
    ),
  );
  const isReplacedAt = (read: ts.Node): boolean =>
    writes.some(
      ({ at }) =>
        ts.isExpressionStatement(at.parent) && at.end <= read.pos && contains(at.parent.parent, read),
    );
  return !readsIn(uses).every(isReplacedAt);
}

type Drafts = (graph: Graph, call: ts.CallExpression) => readonly ts.Node[];

const draftOf = (graph: Graph, recipe: ts.Node | undefined): readonly ts.Node[] =>
  toList(recipe && onlyFunctionOf(graph, recipe)?.parameters[0]);

/** The drafts of the recipes that a setter is called with. */
const draftsVia = (graph: Graph, setter: Flow): ts.Node[] =>
  readsIn(setter).flatMap((read) => {
    const call = invocationAround(read);
    return call && calleeOf(call) === read ? draftOf(graph, argumentsOf(call)[0]) : [];
  });

const inArgument =
  (position: number): Drafts =>
  (graph, call) =>
    draftOf(graph, call.arguments[position]);

/** Immer throws only once a recipe reads the collection from its draft. */
function drafted(target: CatalogPolicy, draftsAt: Drafts): CatalogPolicy {
  const adjust: Adjust = ({ checker, graph, node, type }) => {
    const drafts = ts.isCallExpression(node) ? draftsAt(graph, node) : [];
    const isRead = (path: Path): boolean =>
      drafts.some((draft) => path.length === 0 || readsOriginal(graph, usesOf(graph, draft, path)));
    // The other parameters of a curried recipe are no drafts.
    const isOther =
      target.parameter === CURRIED && !drafts.some((each) => checker.getTypeAtLocation(each) === type);
    const isBase = target.parameter === "base";
    return {
      exempt: isOther,
      excuses: ({ path }) =>
        liesInInstance(checker, type, path) || !((isBase && path.length === 0) || isRead(path)),
    };
  };
  return {
    ...target,
    label: "Immer, without `enableMapSet`,",
    plain: { base: "any", rejects: { throws: ["Map", "Set", "ReadonlyMap", "ReadonlySet"] } },
    unless: [{ calls: "enableMapSet", from: "immer" }, ...toList(target.unless)],
    adjust,
  };
}

const own = fromPackage("immer");
const hooks = fromPackage("use-immer");
const CURRIED = "recipe(...)";

export const immer: CatalogEntry = {
  name: "immer",
  covers:
    "a `Map` or `Set` that is read from a draft, unless the project calls `enableMapSet`: `produce`, also curried, `createDraft`, the hooks of use-immer and zustand's middleware",
  packages: ["immer"],
  tried: 11,
  policies: [
    drafted({ container: own("produce", "produceWithPatches"), parameter: "base" }, inArgument(1)),
    drafted(
      { container: own("produce", "produceWithPatches"), parameter: CURRIED, unless: { argument: "base" } },
      inArgument(0),
    ),
    drafted({ container: own("createDraft"), parameter: "base" }, (_, call) => [call]),
    drafted({ container: hooks("useImmerReducer"), parameter: "S" }, inArgument(0)),
    drafted({ container: hooks("useImmer"), parameter: "S" }, (graph, call) =>
      draftsVia(graph, usesOf(graph, call, [property("1")], { callers: true })),
    ),
    drafted({ container: fromPackage("zustand")("immer", "Immer"), parameter: "T" }, (graph, call) =>
      inArgument(0)(graph, call).flatMap((set) => draftsVia(graph, usesOf(graph, set))),
    ),
  ],
};
