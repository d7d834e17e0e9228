// Reads a config file without running it, since it may come from a stranger's link.

import ts from "typescript";

/** Its message is for the visitor. */
export class ConfigError extends Error {}

/** Stands for whatever is imported, and for its members. `path` is `["configs", "strict"]` for `plugin.configs.strict`. */
export class Imported {
  constructor(readonly path: readonly string[] = []) {}
}

/** Gives the result of a call of something that is imported, or nothing if it is not known. */
export type Call = (callee: Imported, args: unknown[]) => unknown;

function refusal(file: ts.SourceFile, position: number, cause: string): ConfigError {
  const { line } = file.getLineAndCharacterOfPosition(position);
  return new ConfigError(`These settings do not parse. Line ${String(line + 1)}: ${cause}`);
}

const KEYWORDS = new Map<ts.SyntaxKind, unknown>([
  [ts.SyntaxKind.TrueKeyword, true],
  [ts.SyntaxKind.FalseKeyword, false],
  [ts.SyntaxKind.NullKeyword, null],
]);

function valueOf(node: ts.Node, names: ReadonlyMap<string, unknown>, call: Call): unknown {
  const of = (each: ts.Node): unknown => valueOf(each, names, call);
  const refuse = (at: ts.Node): never => {
    throw refusal(
      at.getSourceFile(),
      at.getStart(),
      "the playground runs no code, so write the value itself.",
    );
  };
  if (ts.isStringLiteralLike(node)) return node.text;
  if (ts.isNumericLiteral(node)) return Number(node.text);
  if (KEYWORDS.has(node.kind)) return KEYWORDS.get(node.kind);
  if (ts.isParenthesizedExpression(node) || ts.isSatisfiesExpression(node) || ts.isAsExpression(node))
    return of(node.expression);
  if (ts.isIdentifier(node)) return names.has(node.text) ? names.get(node.text) : new Imported([node.text]);
  if (ts.isArrayLiteralExpression(node))
    return node.elements.flatMap((each) => (ts.isSpreadElement(each) ? of(each.expression) : [of(each)]));
  if (ts.isObjectLiteralExpression(node))
    return Object.fromEntries(
      node.properties.flatMap((each): [string, unknown][] => {
        if (ts.isSpreadAssignment(each)) return Object.entries(of(each.expression) ?? {});
        if (!("text" in each.name)) return refuse(each);
        return [
          [
            each.name.text,
            of(
              ts.isPropertyAssignment(each)
                ? each.initializer
                : ts.isShorthandPropertyAssignment(each)
                  ? each.name
                  : each,
            ),
          ],
        ];
      }),
    );
  const target =
    ts.isPropertyAccessExpression(node) || ts.isCallExpression(node) ? of(node.expression) : undefined;
  if (!(target instanceof Imported)) return refuse(node);
  if (ts.isCallExpression(node)) return call(target, node.arguments.map(of)) ?? refuse(node);
  return new Imported([...target.path, (node as ts.PropertyAccessExpression).name.text]);
}

function firstTokenOf(text: string): string {
  const scanner = ts.createScanner(ts.ScriptTarget.Latest, true, undefined, text);
  scanner.scan();
  return scanner.getTokenText();
}

/** What a module exports, and its constants. A text that is just an object or a list counts as exporting that. */
export function evaluate(
  text: string,
  call: Call,
): { exported: unknown; constants: Record<string, unknown> } {
  const source = /^[{[]/.test(firstTokenOf(text)) ? `export default ${text}` : text;
  const file = ts.createSourceFile("config.ts", source, ts.ScriptTarget.Latest, true);
  const [error] = (file as unknown as { parseDiagnostics: ts.DiagnosticWithLocation[] }).parseDiagnostics;
  if (error) throw refusal(file, error.start, ts.flattenDiagnosticMessageText(error.messageText, " "));
  const names = new Map<string, unknown>();
  let exported: unknown;
  for (const statement of file.statements) {
    const expression = ts.isExpressionStatement(statement) ? statement.expression : undefined;
    if (ts.isExportAssignment(statement)) exported = valueOf(statement.expression, names, call);
    else if (
      expression &&
      ts.isBinaryExpression(expression) &&
      expression.left.getText() === "module.exports"
    )
      exported = valueOf(expression.right, names, call);
    else if (ts.isVariableStatement(statement))
      for (const each of statement.declarationList.declarations)
        names.set(each.name.getText(), valueOf(each.initializer ?? each, names, call));
    else if (!ts.isImportDeclaration(statement) && !ts.isEmptyStatement(statement))
      valueOf(statement, names, call);
  }
  return { exported, constants: Object.fromEntries(names) };
}
