import { followLiterals, type Path } from "../../compiler/paths.js";
import type { Specifier } from "../../compiler/specifier.js";
import { resolveFunction } from "../../compiler/symbols.js";
import { hasDirective } from "../../compiler/syntax/directives.js";
import { enclosingFunction } from "../../compiler/syntax/functions.js";
import { isCallable } from "../../compiler/types.js";
import type { Checker, ts } from "../../compiler/typescript.js";
import type { Adjustment, BoundaryValue } from "../../constraints/plain/index.js";
import { originsOf } from "../../flow/origins.js";
import type { CatalogEntry } from "../entry.js";

const directive = (name: string): Specifier => ({ from: "directive", name });

function isOrdinaryFunction(checker: Checker, value: ts.Node): boolean {
  const fn = resolveFunction(checker, value);
  const file = fn?.getSourceFile();
  if (!fn || !file || ["use server", "use cache"].some((name) => hasDirective(fn, name))) return false;
  // What a module with a directive exports is a reference, which React can send.
  const isReference =
    hasDirective(file, "use server") || (hasDirective(file, "use client") && file !== value.getSourceFile());
  return !isReference || enclosingFunction(fn) !== undefined;
}

/** A function's type does not tell whether it is a server function, so one is at fault only where it is visible. */
function serverFunctions({ checker, value }: BoundaryValue): Adjustment {
  const isVisible = (path: Path): boolean =>
    value !== undefined &&
    [...originsOf(checker, { node: value, path })].some(
      (origin) =>
        followLiterals(origin.node, origin.path).some(
          ({ node, rest }) => rest.length === 0 && isOrdinaryFunction(checker, node),
        ) &&
        !(
          origin.node.getSourceFile() !== value.getSourceFile() &&
          hasDirective(origin.node.getSourceFile(), "use client")
        ),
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
