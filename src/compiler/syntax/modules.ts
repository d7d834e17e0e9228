import { memoize } from "../../collections.js";
import { ts } from "../typescript.js";
import { hasModifier, isJavaScript } from "./declarations.js";
import { isCallOf } from "./expressions.js";
import { bindingOf } from "./scopes.js";

/** Whether a name may stand for a module, a namespace or the global object, whose members are plain functions. */
export function mayBeModule(name: ts.Identifier): boolean {
  const binding = /^(globalThis|window|self|chrome)$/.test(name.text) ? undefined : bindingOf(name);
  const value = binding?.initializer;
  return !binding || (value !== undefined && (ts.isAwaitExpression(value) || isCallOf(value, "require")));
}

/** The modules that a file imports or exports from, as it writes them. */
export const importsIn = memoize((file: ts.SourceFile): ts.StringLiteral[] =>
  file.statements.flatMap((statement) => {
    const reference = ts.isImportEqualsDeclaration(statement) ? statement.moduleReference : undefined;
    const module =
      reference && ts.isExternalModuleReference(reference)
        ? reference.expression
        : (statement as Partial<ts.ImportDeclaration>).moduleSpecifier;
    return module && ts.isStringLiteral(module) ? module : [];
  }),
);

/** A file's `import * as name`, by that name. */
export const namespaceImportsIn = memoize((file: ts.SourceFile): Map<string, ts.NamespaceImport> => {
  const imports = new Map<string, ts.NamespaceImport>();
  for (const statement of file.statements) {
    const bindings = ts.isImportDeclaration(statement) ? statement.importClause?.namedBindings : undefined;
    if (bindings && ts.isNamespaceImport(bindings)) imports.set(bindings.name.text, bindings);
  }
  return imports;
});

export function isModuleOf(module: ts.StringLiteral, packageName: string): boolean {
  return module.text === packageName || module.text.startsWith(`${packageName}/`);
}

function sharesSomething(statement: ts.Statement): boolean {
  return (
    ts.isExportDeclaration(statement) ||
    ts.isExportAssignment(statement) ||
    ts.isModuleDeclaration(statement) ||
    hasModifier(statement as ts.DeclarationStatement, ts.ModifierFlags.Export)
  );
}

/** Whether no other file can have a value that this one declares, as with most tests and entry points. JavaScript can export by assigning. */
export const exportsNothing = memoize(
  (file: ts.SourceFile): boolean =>
    ts.isExternalModule(file) &&
    !file.isDeclarationFile &&
    !isJavaScript(file) &&
    !file.statements.some(sharesSomething),
);
