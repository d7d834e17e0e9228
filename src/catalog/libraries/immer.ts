import type { Path } from "../../compiler/paths.js";
import { ts } from "../../compiler/typescript.js";
import type { Adjustment, BoundaryValue } from "../../constraints/plain/index.js";
import { onlyFunctionOf } from "../../flow/calls.js";
import { usesOf } from "../../flow/query.js";
import { readsIn } from "../../flow/questions/values.js";
import { type CatalogEntry, fromPackage } from "../entry.js";

/** Immer throws only once a recipe reads the collection from its draft. */
function readFromDraft(use: BoundaryValue): Adjustment {
  const recipe = ts.isCallExpression(use.node) ? use.node.arguments[1] : undefined;
  const draft = recipe && onlyFunctionOf(use.graph, recipe)?.parameters[0];
  const isRead = (path: Path): boolean =>
    path.length === 0 || (draft !== undefined && readsIn(usesOf(use.graph, draft, path)).length > 0);
  return { excuses: ({ path }) => !isRead(path) };
}

export const immer: CatalogEntry = {
  name: "immer",
  covers: "a `Map` or `Set` that a recipe reads from its draft, unless the project uses `enableMapSet`",
  packages: ["immer"],
  tried: 11,
  policies: [
    {
      container: fromPackage("immer")("produce", "produceWithPatches"),
      parameter: "base",
      label: "Immer, without `enableMapSet`,",
      plain: { base: "any", rejects: { throws: ["Map", "Set"] } },
      unless: [{ names: "enableMapSet" }, { calls: "enableMapSet" }],
      adjust: readFromDraft,
    },
  ],
};
