import type { Path } from "../../compiler/paths.js";
import type { Specifier } from "../../compiler/specifier.js";
import { hasDirective } from "../../compiler/syntax/directives.js";
import { enclosingFunction, type FunctionWithBody, hasBody } from "../../compiler/syntax/functions.js";
import { isCallable } from "../../compiler/types.js";
import type { ts } from "../../compiler/typescript.js";
import type { Adjustment, BoundaryValue } from "../../constraints/plain/index.js";
import { originsOf } from "../../flow/query.js";
import type { CatalogEntry } from "../entry.js";

const directive = (name: string): Specifier => ({ from: "directive", name });

/** What a module with a directive exports is a reference, which React can send. */
function isOrdinaryFunction(fn: FunctionWithBody, sentIn: ts.Node): boolean {
  const file = fn.getSourceFile();
  if (["use server", "use cache"].some((name) => hasDirective(fn, name))) return false;
  if (hasDirective(file, "use client") && file !== sentIn.getSourceFile()) return false;
  return !hasDirective(file, "use server") || enclosingFunction(fn) !== undefined;
}

/** A function's type does not tell whether it is a server function, so one is at fault only where it is visible. */
function serverFunctions({ graph, value }: BoundaryValue): Adjustment {
  const isVisible = (path: Path): boolean =>
    value !== undefined &&
    originsOf(graph, value, path).ends.some(
      ({ node, path: rest }) => rest.length === 0 && hasBody(node) && isOrdinaryFunction(node, value),
    );
  return { excuses: ({ type, path }) => isCallable(type) && !isVisible(path) };
}

const flight = { plain: "react", adjust: serverFunctions } as const;

export const reactServer: CatalogEntry = {
  name: "react-server",
  covers:
    'props from a server to a client component; arguments and results of `"use server"` and `"use cache"` functions',
  packages: ["react"],
  tried: 19,
  policies: [
    {
      container: directive("use client"),
      parameter: "0",
      when: { module: "server" },
      label: "React's server boundary",
      ...flight,
    },
    {
      container: directive("use server"),
      when: { module: "client" },
      label: "React's server boundary",
      ...flight,
    },
    { container: directive("use server"), parameter: "return", label: "React's server boundary", ...flight },
    { container: directive("use cache"), parameter: "return", label: '`"use cache"`', ...flight },
    // A function or an element is handed through without being read.
    {
      container: directive("use cache"),
      label: '`"use cache"`',
      plain: { base: "react", admits: "function" },
    },
  ],
};
