import { isFromPackage } from "../../compiler/origin.js";
import { familyOf } from "../../compiler/platform.js";
import { hasMemberNamed } from "../../compiler/symbols.js";
import { hasDescendant } from "../../compiler/syntax/walk.js";
import { type Checker, ts } from "../../compiler/typescript.js";

/**
 * Vue proxies only what calls itself an object, an array or a collection. It also leaves alone what `markRaw` has marked
 * and the instance of a component, with all that they hold.
 */
export function isNeverProxied(checker: Checker, type: ts.Type): boolean {
  const family = familyOf(checker, type);
  return (
    (family ? !["array", "map", "set"].includes(family) : hasMemberNamed(type, "[toStringTag]")) ||
    hasMemberNamed(type, "[RawSymbol]") ||
    (type.getProperty("$forceUpdate")?.getDeclarations() ?? []).some((each) =>
      isFromPackage(each, "@vue/runtime-core"),
    )
  );
}

const readsPrivateField = (node: ts.Node): boolean =>
  ts.isPropertyAccessExpression(node) &&
  ts.isPrivateIdentifier(node.name) &&
  node.expression.kind === ts.SyntaxKind.ThisKeyword;

/** Whether a method or an accessor reads `this.#field`. An arrow function may, since its `this` is never a proxy. */
export function needsPrivateFields(type: ts.Type): boolean {
  const isPrivate = (member: ts.Symbol): boolean => member.getName().startsWith("#");
  const mayReadOne = (declaration: ts.Declaration): boolean =>
    (ts.isMethodDeclaration(declaration) || ts.isAccessor(declaration)) &&
    (declaration.getSourceFile().isDeclarationFile || hasDescendant(declaration, readsPrivateField));
  const members = type.getProperties();
  return (
    members.some(isPrivate) &&
    members.some((each) => !isPrivate(each) && each.getDeclarations()?.some(mayReadOne))
  );
}
