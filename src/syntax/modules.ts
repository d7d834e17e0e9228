import { memoize } from "../collections.js";
import { ts } from "../compiler.js";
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

export function isModuleOf(module: ts.StringLiteral, packageName: string): boolean {
  return module.text === packageName || module.text.startsWith(`${packageName}/`);
}
