import { isFromPlatform, isProjectFile } from "./origin.js";
import { declarationsIn } from "./syntax/declarations.js";
import { ts } from "./typescript.js";

/** A library may declare a class as an interface beside a value of the same name, as Immutable does. */
function describesInstances(owner: ts.Node): boolean {
  const file = owner.getSourceFile();
  const namesakes =
    ts.isInterfaceDeclaration(owner) && !isProjectFile(file) && !isFromPlatform(owner)
      ? declarationsIn(file).get(owner.name.text)
      : undefined;
  return namesakes?.some((each) => ts.isFunctionDeclaration(each) || ts.isVariableDeclaration(each)) ?? false;
}

/** A class's methods and accessors live on its prototype, and its `#private` fields are hidden. No copy takes them. */
export function isLostInCopy(member: ts.Symbol): boolean {
  const isHidden = (declaration: ts.Declaration): boolean => {
    if (ts.isMethodSignature(declaration)) return describesInstances(declaration.parent);
    if (!ts.isClassLike(declaration.parent)) return false;
    const name = ts.getNameOfDeclaration(declaration);
    return (
      ts.isMethodDeclaration(declaration) ||
      ts.isAccessor(declaration) ||
      ts.isAutoAccessorPropertyDeclaration(declaration) ||
      (name !== undefined && ts.isPrivateIdentifier(name))
    );
  };
  return member.getDeclarations()?.some(isHidden) ?? false;
}
