import { append, memoize } from "../collections.js";
import { keyOf, unwrap } from "../compiler/syntax/expressions.js";
import { type Binding, bindingOf, referencesTo } from "../compiler/syntax/scopes.js";
import { descendants } from "../compiler/syntax/walk.js";
import { ts } from "../compiler/typescript.js";

/** Something that holds a value under a name: a variable, a parameter or a field. */
export type Alias = Binding | ts.PropertyDeclaration;

const fieldUsesIn = memoize((owner: ts.Node): Map<string, ts.Expression[]> => {
  const uses = new Map<string, ts.Expression[]>();
  for (const access of descendants(owner, ts.isPropertyAccessExpression)) {
    if (access.expression.kind === ts.SyntaxKind.ThisKeyword) append(uses, access.name.text, access);
  }
  return uses;
});

export function aliasNamedBy(expression: ts.Expression): Alias | undefined {
  const node = unwrap(expression);
  if (!ts.isPropertyAccessExpression(node) || node.expression.kind !== ts.SyntaxKind.ThisKeyword)
    return bindingOf(node);
  const members = ts.findAncestor(node, ts.isClassLike)?.members.filter(ts.isPropertyDeclaration);
  return members?.find(({ name }) => keyOf(name) === node.name.text);
}

/** For a field, only its uses through `this`. */
export function usesOf(alias: Alias): readonly ts.Expression[] {
  return ts.isPropertyDeclaration(alias)
    ? (fieldUsesIn(alias.parent).get(keyOf(alias.name) ?? "") ?? [])
    : referencesTo(alias);
}
