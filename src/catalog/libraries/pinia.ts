import { ELEMENT, type Path, property } from "../../compiler/paths.js";
import { keyOf, propertyIn } from "../../compiler/syntax/expressions.js";
import { isSimpleLiteral } from "../../compiler/syntax/literals.js";
import { ts } from "../../compiler/typescript.js";
import type { Adjust } from "../../constraints/plain/index.js";
import { pathAfter } from "../../flow/paths.js";
import { onlyOriginOf, writtenPartsOf } from "../../flow/questions/values.js";
import { type CatalogEntry, fromPackage } from "../entry.js";

/** `pick` and `omit` list the dotted paths that are stored, or left out. A list that cannot be read may leave out anything. */
const chosenMembers: Adjust = ({ graph, node }) => {
  const option = (owner: ts.Node | undefined, name: string): ts.Node | undefined => {
    const literal = owner && ts.isExpression(owner) ? onlyOriginOf(graph, owner) : undefined;
    return literal && ts.isObjectLiteralExpression(literal) ? propertyIn(literal, name) : undefined;
  };
  const persist = option(ts.isCallExpression(node) ? node.arguments.at(-1) : undefined, "persist");
  const listed = (name: string): string[][] | undefined => {
    const list = option(persist, name);
    return (
      list && ts.isExpression(list) ? writtenPartsOf(graph, onlyOriginOf(graph, list), [ELEMENT]) : undefined
    )?.map((each) => (keyOf(each.node) ?? "").split("."));
  };
  const [picked, omitted = []] = [listed("pick") ?? listed("paths"), listed("omit")];
  const leadsTo = (keys: readonly string[], path: Path): boolean =>
    pathAfter(
      path.filter(({ kind }) => kind !== "awaited"),
      keys.map(property),
    ) !== undefined;
  const value = persist && ts.isExpression(persist) ? onlyOriginOf(graph, persist) : undefined;
  return {
    exempt: !value || !(ts.isObjectLiteralExpression(value) || isSimpleLiteral(value)),
    excuses: ({ path }) =>
      picked?.some((keys) => leadsTo(keys, path)) === false ||
      omitted.some((keys) => keys[0] === "" || leadsTo(keys, path)),
  };
};

const persisted = {
  adjust: chosenMembers,
  container: fromPackage("pinia")("defineStore"),
  label: "the persisted store",
  plain: { base: "json", unwraps: "Ref" },
  receiver: "alike",
  unless: [{ option: ["persist.afterHydrate", "persist.afterRestore"] }, { names: "serializer" }],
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
