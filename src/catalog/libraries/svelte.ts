import type { Path } from "../../compiler/paths.js";
import { ts } from "../../compiler/typescript.js";
import type { Adjustment, BoundaryValue } from "../../constraints/plain/index.js";
import { definitionsOf } from "../../flow/definitions.js";
import { placeOf } from "../../flow/graph.js";
import { usesOf } from "../../flow/query.js";
import { changeAt, isOverwrittenIn, readsIn } from "../../flow/questions/values.js";
import { type CatalogEntry, fromPackage } from "../entry.js";
import { devalue } from "../profiles.js";

const loaded = {
  parameter: "return",
  label: "SvelteKit",
  plain: devalue("Promise"),
  encoders: {
    exports: "transport[].encode",
    file: ["hooks.ts", "hooks.js", "hooks/index.ts", "hooks/index.js"],
  },
};

export const svelteKit: CatalogEntry = {
  name: "sveltekit",
  covers:
    "the result of a server's `load` and the data of `fail`, but for the classes in the `transport` hook",
  packages: ["@sveltejs/kit"],
  tried: 3,
  policies: [
    { container: fromPackage("@sveltejs/kit")("ServerLoad"), ...loaded },
    { container: { from: "file", name: "load" }, when: { file: "+*.server.*" }, ...loaded },
    { container: fromPackage("@sveltejs/kit")("fail"), ...loaded, parameter: "data", plain: devalue() },
  ],
};

/** `list = new Set(list)` after a change does update, so only a collection that is changed and never replaced is at fault. */
function changedInPlace(use: BoundaryValue): Adjustment {
  const { node, graph } = use;
  const { parent } = node;
  const isReplaced =
    (ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent)) &&
    definitionsOf(parent).length > 1;
  const isChanged = (path: Path): boolean => {
    const uses = usesOf(graph, node, path, { callers: true });
    return !isOverwrittenIn(graph, uses) && readsIn(uses).some((read) => changeAt(graph, placeOf(read)));
  };
  return { exempt: isReplaced, excuses: ({ path }) => !isChanged(path) };
}

export const svelte: CatalogEntry = {
  name: "svelte",
  covers: "a built-in `Set` or `Map` in `$state` that is then changed",
  packages: ["svelte"],
  tried: 5,
  policies: [
    {
      container: fromPackage("svelte")("$state"),
      parameter: "initial",
      plain: { base: "any", admits: ["SvelteSet", "SvelteMap"], rejects: { untracked: ["Set", "Map"] } },
      adjust: changedInPlace,
    },
  ],
};
