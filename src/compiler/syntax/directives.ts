import { memoize } from "../../collections.js";
import { ts } from "../typescript.js";
import { declarationsIn, hasModifier, holderOf } from "./declarations.js";
import { lastNameOf } from "./expressions.js";
import { hasBody } from "./functions.js";
import { nodesOfKind } from "./outline.js";

function directivesOf(statements: readonly ts.Statement[]): string[] {
  const directives: string[] = [];
  for (const statement of statements) {
    if (!ts.isExpressionStatement(statement) || !ts.isStringLiteral(statement.expression)) break;
    // `"use cache: remote"` is a kind of `"use cache"`.
    directives.push(statement.expression.text.replace(/:.*/, ""));
  }
  return directives;
}

/** Whether a file, or a function's body, starts with a directive such as `"use server"`. */
export function hasDirective(node: ts.Node, directive: string): boolean {
  const block = hasBody(node) ? node.body : node;
  return (ts.isSourceFile(block) || ts.isBlock(block)) && directivesOf(block.statements).includes(directive);
}

function exportedFrom(file: ts.SourceFile): ts.Declaration[] {
  const listed = [
    ...nodesOfKind(file, ts.SyntaxKind.ExportSpecifier).map((each) => (each.propertyName ?? each.name).text),
    ...nodesOfKind(file, ts.SyntaxKind.ExportAssignment).map((each) => lastNameOf(each.expression)),
  ];
  const declared = [...declarationsIn(file)].flatMap(([name, declarations]) =>
    declarations.filter((each) => listed.includes(name) || hasModifier(each, ts.ModifierFlags.Export)),
  );
  const anonymous = file.statements
    .filter(ts.isExportAssignment)
    .filter((each) => !ts.isIdentifier(each.expression));
  return [...declared, ...anonymous].filter(
    (each) => !ts.isInterfaceDeclaration(each) && !ts.isTypeAliasDeclaration(each),
  );
}

/** The functions of a file that start with some directive. Syntax tells that sooner than a search of the text. */
const directedIn = memoize((file: ts.SourceFile) => {
  const { ArrowFunction, FunctionDeclaration, FunctionExpression, MethodDeclaration } = ts.SyntaxKind;
  return nodesOfKind(file, ArrowFunction, FunctionDeclaration, FunctionExpression, MethodDeclaration).filter(
    ({ body }) => body && ts.isBlock(body) && directivesOf(body.statements).length > 0,
  );
});

export const hasDirectives = memoize(
  (file: ts.SourceFile): boolean => directivesOf(file.statements).length + directedIn(file).length > 0,
);

/** The functions that a directive governs: those that start with it, and the exports of a file that does. */
export function governedBy(file: ts.SourceFile, directive: string): ts.Declaration[] {
  return [
    ...(hasDirective(file, directive) ? exportedFrom(file) : []),
    ...directedIn(file)
      .filter((fn) => hasDirective(fn, directive))
      .map((fn) => holderOf(fn) ?? fn),
  ];
}
