import type { Path } from "../../../compiler/paths.js";
import { keyOf, propertyIn } from "../../../compiler/syntax/expressions.js";
import { calledNameOf } from "../../../compiler/syntax/invocations.js";
import { literalValuesOf, propertyTypeOf } from "../../../compiler/types.js";
import { ts } from "../../../compiler/typescript.js";
import type { Adjustment, BoundaryValue } from "../../../constraints/plain/index.js";
import type { Graph } from "../../../flow/graph.js";
import { onlyOriginOf } from "../../../flow/questions/values.js";
import { optionOf, slicesIn, type Store, storesOf } from "./stores.js";

type Ignored = string | RegExp;

const ANYTHING = /^/;
/** A thunk unpacks these, and what they hold is judged where they are made. */
const WRAPPERS = /^(RejectWithValue|FulfillWithMeta)$/;

function settingOf({ check }: Store, name: string): ts.Node | undefined {
  const value = check && ts.isObjectLiteralExpression(check) ? propertyIn(check, name) : undefined;
  return value?.kind === ts.SyntaxKind.FalseKeyword ? undefined : value;
}

function isOff(store: Store, half: "ignoreState" | "ignoreActions"): boolean {
  const { check, hasCheck } = store;
  if (!hasCheck) return true;
  if (!check || check.kind === ts.SyntaxKind.TrueKeyword) return false;
  return (
    !ts.isObjectLiteralExpression(check) ||
    [half, "isSerializable", "getEntries"].some((name) => settingOf(store, name))
  );
}

function regExpOf({ text }: ts.RegularExpressionLiteral): RegExp {
  try {
    return new RegExp(text.slice(1, text.lastIndexOf("/")), "i");
  } catch {
    return ANYTHING;
  }
}

/** An entry that cannot be read might be anything. */
function listOf(graph: Graph, store: Store, name: string): Ignored[] {
  const { checker } = graph;
  const setting = settingOf(store, name);
  const list = setting && ts.isExpression(setting) ? onlyOriginOf(graph, setting) : setting;
  if (!list || !ts.isArrayLiteralExpression(list)) return list ? [ANYTHING] : [];
  return list.elements.flatMap((element): Ignored[] => {
    if (ts.isRegularExpressionLiteral(element)) return [regExpOf(element)];
    return literalValuesOf(checker, checker.getTypeAtLocation(element))?.map(String) ?? [ANYTHING];
  });
}

/** Whether a listed path leads to the fault or to what holds it. `*` stands for a key that is not known. */
function covers(ignored: Ignored, start: readonly string[], path: Path): boolean {
  const keys = [...start, ...path.map((step) => (step.kind === "property" ? step.name : "*"))];
  if (typeof ignored !== "string")
    return (
      keys.some((_, index) =>
        ignored.test(
          keys
            .slice(0, index + 1)
            .join(".")
            .replaceAll("*", "0"),
        ),
      ) || keys.length === 0
    );
  return ignored.split(".").every((key, index) => key === keys[index] || keys[index] === "*");
}

export function checkOnSlice({ graph, node }: BoundaryValue): Adjustment {
  const stores = storesOf(graph).filter((store) => store.mounts.has(node));
  return {
    at: optionOf(graph, node, "initialState"),
    exempt: stores.some((store) => isOff(store, "ignoreState")),
    excuses: ({ path }) =>
      stores.some((store) =>
        listOf(graph, store, "ignoredPaths").some((each) => covers(each, store.mounts.get(node) ?? [], path)),
      ),
  };
}

/** What a slice brings is reported at the slice. */
export function checkOnStore({ graph, node }: BoundaryValue): Adjustment {
  const store = storesOf(graph).find(({ call }) => call === node);
  if (!store) return { exempt: true };
  const mounted = [...store.mounts.values()];
  const isInSlice = (path: Path): boolean =>
    mounted.some((keys) =>
      keys.every(
        (key, index) => key === "*" || (path[index]?.kind === "property" && path[index].name === key),
      ),
    );
  return {
    at: optionOf(graph, node, "reducer"),
    exempt: isOff(store, "ignoreState"),
    excuses: ({ path }) =>
      isInSlice(path) || listOf(graph, store, "ignoredPaths").some((each) => covers(each, [], path)),
  };
}

/** An action that no reducer handles still passes through the store, if it is plain which store that is. */
function storesSeeing(use: BoundaryValue, makers: readonly ts.Node[]): Store[] {
  const stores = storesOf(use.graph);
  const seeing = stores.filter((store) => makers.some((maker) => store.reached.has(maker)));
  const [only] = stores;
  const slices = slicesIn(use.program);
  const isWholeApp =
    only && stores.length === 1 && slices.length > 0 && slices.every((slice) => only.mounts.has(slice));
  return seeing.length === 0 && isWholeApp ? stores : seeing;
}

/** The `type` of an action, or the start of it for a thunk. */
function actionTypeOf(
  { checker, graph, node }: BoundaryValue,
  makers: readonly ts.CallExpression[],
): string | undefined {
  const maker = makers.find((each) => /^create/.test(calledNameOf(each) ?? ""));
  const [first] = maker?.arguments ?? [];
  if (!maker || !first) return undefined;
  const sliceName = propertyTypeOf(checker, checker.getTypeAtLocation(maker), "name");
  if (!optionOf(graph, maker, "reducers"))
    return literalValuesOf(checker, checker.getTypeAtLocation(first))?.join();
  const reducer = ts.findAncestor(
    node,
    (each) => ts.isObjectLiteralElement(each) && each.parent === optionOf(graph, maker, "reducers"),
  );
  const key = reducer && keyOf((reducer as ts.ObjectLiteralElement).name);
  return sliceName?.isStringLiteral() && key !== undefined ? `${sliceName.value}/${key}` : undefined;
}

export function checkOnAction(use: BoundaryValue): Adjustment {
  const { graph, node } = use;
  const makers: ts.CallExpression[] = [];
  for (let at = node; !ts.isSourceFile(at); at = at.parent) if (ts.isCallExpression(at)) makers.push(at);
  const stores = storesSeeing(use, makers);
  const listed = (name: string): Ignored[] => stores.flatMap((store) => listOf(graph, store, name));
  const ignoresType = (ignored: Ignored): boolean => {
    const type = actionTypeOf(use, makers);
    return (
      typeof ignored !== "string" ||
      type === undefined ||
      ignored.replace(/\/(fulfilled|rejected)$/, "") === type
    );
  };
  return {
    exempt:
      stores.some((store) => isOff(store, "ignoreActions")) || listed("ignoredActions").some(ignoresType),
    excuses: ({ path, type }) =>
      WRAPPERS.test(type.getSymbol()?.getName() ?? "") ||
      listed("ignoredActionPaths").some((each) => covers(each, ["payload"], path)),
  };
}
