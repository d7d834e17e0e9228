import fs from "node:fs";
import { memoize } from "../../collections.js";
import { foldersUpFrom, readJsonField } from "../../compiler/origin.js";
import { declarationsIn, definitionOf, nameOf } from "../../compiler/syntax/declarations.js";
import { hasDirective } from "../../compiler/syntax/directives.js";
import { unwrap } from "../../compiler/syntax/expressions.js";
import { hasBody, isAsync, returnedBy } from "../../compiler/syntax/functions.js";
import { importsIn } from "../../compiler/syntax/modules.js";
import { ts } from "../../compiler/typescript.js";

const SERVER_MODULES = /^(server-only|next\/(headers|cache|server|og|root-params))$/;
const ROUTE_FILE =
  /\/app\/(.+\/)?(page|layout|template|default|loading|not-found|forbidden|unauthorized|route)\.[jt]sx?$/;

/** React Router has `app/**\/route.tsx` too, and may share a monorepo's `node_modules` with Next. */
function usesNext(folder: string): boolean {
  const listed = ["dependencies", "devDependencies"].flatMap((field) =>
    Object.keys(readJsonField(`${folder}/package.json`, field) ?? {}),
  );
  return listed.length > 0
    ? listed.includes("next")
    : foldersUpFrom(folder).some((each) => fs.existsSync(`${each}/node_modules/next`));
}

/** Next's `app` folder lies beside the `package.json` of a project, or in its `src`. A folder that starts with `_` holds no routes. */
function isRouteFile({ fileName }: ts.SourceFile): boolean {
  const isRoot = (folder: string): boolean =>
    ["app", "src/app"].some((app) => fileName.startsWith(`${folder}/${app}/`)) &&
    !fileName.slice(folder.length).includes("/_") &&
    fs.existsSync(`${folder}/package.json`) &&
    usesNext(folder);
  return (
    ROUTE_FILE.test(fileName) &&
    foldersUpFrom(fileName).some((folder) => isRoot(folder.replaceAll("\\", "/")))
  );
}

const isServerModule = memoize((file: ts.SourceFile): boolean => {
  const isValueImport = ({ parent }: ts.Node): boolean =>
    !ts.isImportDeclaration(parent) ||
    !parent.importClause ||
    !ts.isTypeOnlyImportDeclaration(parent.importClause);
  const isAsyncComponent = (declaration: ts.Node): boolean => {
    const fn = definitionOf(declaration);
    return (
      hasBody(fn) &&
      isAsync(fn) &&
      /^([A-Z]|default$)/.test(nameOf(declaration) ?? "") &&
      returnedBy(fn).map(unwrap).some(isJsx)
    );
  };
  return (
    hasDirective(file, "use server") ||
    importsIn(file).some((module) => SERVER_MODULES.test(module.text) && isValueImport(module)) ||
    isRouteFile(file) ||
    [...declarationsIn(file).values()].flat().some(isAsyncComponent)
  );
});

const isJsx = (node: ts.Node): boolean =>
  ts.isJsxElement(node) || ts.isJsxSelfClosingElement(node) || ts.isJsxFragment(node);

/** The side of React's boundary that a node is on, where its module shows that. */
export function sideOf(node: ts.Node): "client" | "server" | undefined {
  const file = node.getSourceFile();
  return hasDirective(file, "use client") ? "client" : isServerModule(file) ? "server" : undefined;
}
