import { distinct, toList } from "../collections.js";
import { symbolDeclaredBy } from "../compiler/symbols.js";
import { definitionOf, nameOf, ownerOf, typeParameterNamesOf } from "../compiler/syntax/declarations.js";
import { keyOf } from "../compiler/syntax/expressions.js";
import { type Checker, ts } from "../compiler/typescript.js";

function namesInSignature(signature: ts.Node): string[] {
  const parameters = ts.isFunctionLike(signature) ? signature.parameters : [];
  return [...typeParameterNamesOf(signature), ...parameters.flatMap(({ name }) => keyOf(name) ?? [])];
}

/** The types that have a declaration's members and signatures: a class has its instances' and its own. */
export function typesDeclaredBy(checker: Checker, declaration: ts.Node): ts.Type[] {
  const symbol = symbolDeclaredBy(checker, declaration);
  if (!symbol) return [];
  return [
    ...(symbol.flags & ts.SymbolFlags.Type ? [checker.getDeclaredTypeOfSymbol(symbol)] : []),
    ...(symbol.flags & ts.SymbolFlags.Value
      ? [checker.getNonNullableType(checker.getTypeOfSymbol(symbol))]
      : []),
  ];
}

/** Whether a declaration is a property, an accessor or an index signature, which values are written to. */
export function holdsValue(declaration: ts.Node): boolean {
  return (
    ts.isPropertyDeclaration(declaration) ||
    ts.isPropertySignature(declaration) ||
    ts.isPropertyAssignment(declaration) ||
    ts.isAccessor(declaration) ||
    ts.isIndexSignatureDeclaration(declaration) ||
    ts.isParameterPropertyDeclaration(declaration, declaration.parent)
  );
}

function signaturesOf(checker: Checker, declaration: ts.Node): ts.Node[] {
  const definition = definitionOf(declaration);
  return ts.isFunctionLike(definition)
    ? [definition]
    : typesDeclaredBy(checker, declaration)
        .flatMap((type) => [...type.getCallSignatures(), ...type.getConstructSignatures()])
        .flatMap((signature) => signature.declaration ?? []);
}

/** The parameters that a constraint on this declaration can name. */
export function slotNamesOf(checker: Checker, declaration: ts.Node): string[] {
  const owner = ownerOf(declaration);
  return distinct([
    ...typeParameterNamesOf(declaration),
    ...signaturesOf(checker, declaration).flatMap(namesInSignature),
    ...(owner ? typeParameterNamesOf(owner) : []),
    ...(holdsValue(declaration) ? ["value", ...toList(nameOf(declaration))] : []),
  ]);
}

/** Those that a policy with no `parameter` is about. */
export function defaultSlotNamesOf(checker: Checker, declaration: ts.Node): readonly string[] {
  const signatures = signaturesOf(checker, declaration);
  const choices = [
    typeParameterNamesOf(declaration),
    signatures.flatMap(typeParameterNamesOf),
    holdsValue(declaration) && signatures.length === 0 ? ["value"] : [],
    toList(ownerOf(declaration)).flatMap(typeParameterNamesOf),
    signatures.flatMap(namesInSignature),
  ];
  return distinct(choices.find((names) => names.length > 0) ?? []);
}
