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

function namesImportedBy(statement: ts.Statement): (ts.Identifier | undefined)[] {
  if (ts.isImportEqualsDeclaration(statement)) return [statement.name];
  const { name, namedBindings: named } = (ts.isImportDeclaration(statement) && statement.importClause) || {};
  const others = !named ? [] : ts.isNamespaceImport(named) ? [named] : named.elements;
  return [name, ...others.map((each) => each.name)];
}

export const importedNamesIn = memoize(
  (file: ts.SourceFile) => new Set(file.statements.flatMap(namesImportedBy).map((name) => name?.text)),
);
