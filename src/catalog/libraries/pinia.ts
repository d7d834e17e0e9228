import { toList } from "../../collections.js";
import { isClassInstance } from "../../compiler/ancestors.js";
import { ELEMENT, type Path, property } from "../../compiler/paths.js";
import { keyOf, propertyIn } from "../../compiler/syntax/expressions.js";
import { isSimpleLiteral } from "../../compiler/syntax/literals.js";
import { isCallable } from "../../compiler/types.js";
import { ts } from "../../compiler/typescript.js";
import type { Adjust } from "../../constraints/plain/index.js";
import type { Fault } from "../../constraints/verdicts/verdict.js";
import type { Graph } from "../../flow/graph.js";
import { pathAfter } from "../../flow/paths.js";
import { onlyOriginOf, writtenPartsOf } from "../../flow/questions/values.js";
import { type CatalogEntry, fromPackage } from "../entry.js";

function optionIn(graph: Graph, owner: ts.Node | undefined, name: string): ts.Expression | undefined {
  const literal = owner && ts.isExpression(owner) ? onlyOriginOf(graph, owner) : undefined;
  const value = literal && ts.isObjectLiteralExpression(literal) ? propertyIn(literal, name) : undefined;
  return value && ts.isExpression(value) ? onlyOriginOf(graph, value) : undefined;
}

/** Whether one set of options stores a part as JSON. `pick` and `omit` list dotted paths, and a list that cannot be read may leave out anything. */
function stores(graph: Graph, written: ts.Expression, path: Path): boolean {
  const options = onlyOriginOf(graph, written);
  if (!ts.isObjectLiteralExpression(options)) return isSimpleLiteral(options);
  const listed = (name: string): string[][] | undefined => {
    const list = optionIn(graph, options, name);
    return list && writtenPartsOf(graph, list, [ELEMENT]).map(({ node }) => (keyOf(node) ?? "").split("."));
  };
  const leadsToIt = (keys: readonly string[]): boolean => pathAfter(path, keys.map(property)) !== undefined;
  return (
    !["serializer", "afterHydrate", "afterRestore"].some((name) => propertyIn(options, name)) &&
    ((listed("pick") ?? listed("paths"))?.some(leadsToIt) ?? true) &&
    !listed("omit")?.some((keys) => keys[0] === "" || leadsToIt(keys))
  );
}

const chosenMembers: Adjust = ({ checker, graph, node }) => {
  const persist = optionIn(graph, ts.isCallExpression(node) ? node.arguments.at(-1) : undefined, "persist");
  const lists = persist && ts.isArrayLiteralExpression(persist) ? persist.elements : toList(persist);
  // What was stored is merged into the first state, so a function or an instance that is always there survives. An array is replaced.
  const survives = ({ type, messageId, optionality }: Fault, path: Path): boolean =>
    !optionality &&
    path.every(({ kind }) => kind === "property") &&
    (isCallable(type) ||
      (messageId === "classLost" && isClassInstance(checker, type) && !checker.isArrayLikeType(type)));
  return {
    excuses(fault) {
      const path = fault.path.filter(({ kind }) => kind !== "awaited");
      return survives(fault, path) || !lists.some((options) => stores(graph, options, path));
    },
  };
};

const persisted = {
  adjust: chosenMembers,
  container: fromPackage("pinia")("defineStore"),
  label: "the persisted store",
  plain: { base: "json", unwraps: "Ref" },
  receiver: "alike",
  initial: true,
  unless: {
    option: ["serializer", "afterHydrate", "afterRestore"],
    of: "createPersistedState",
    from: "pinia-plugin-persistedstate",
  },
} as const;

export const pinia: CatalogEntry = {
  name: "pinia",
  covers:
    "the state of a store with `persist`, but for a serialiser, a hook and what `pick` or `omit` leaves out",
  packages: ["pinia"],
  tried: 4,
  policies: [
    { ...persisted, parameter: "options.state()", when: { option: "persist" } },
    { ...persisted, parameter: "return().$state", when: [{ option: "persist" }, { argument: "storeSetup" }] },
  ],
};
