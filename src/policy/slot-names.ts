import { distinct, toList } from "../collections.js";
import { parameterIn } from "../compiler/call.js";
import { pathText, property, typesAt } from "../compiler/paths.js";
import { symbolDeclaredBy } from "../compiler/symbols.js";
import {
  definitionOf,
  mentions,
  nameOf,
  ownerOf,
  typeParameterNamesOf,
} from "../compiler/syntax/declarations.js";
import { keyOf } from "../compiler/syntax/expressions.js";
import { parametersOf } from "../compiler/syntax/functions.js";
import { type Checker, ts } from "../compiler/typescript.js";
import type { Slot } from "../constraints/slots.js";
import { nearMiss } from "../wording.js";
import { isLooseType } from "../flow/questions/parameters.js";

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
  const ownerNames = toList(ownerOf(declaration)).flatMap(typeParameterNamesOf);
  const choices = [
    ts.isFunctionLike(declaration) ? [] : typeParameterNamesOf(declaration),
    signatures.flatMap((each) => {
      const own = typeParameterNamesOf(each);
      return own.length > 0 && ownerOf(declaration)
        ? [...own, ...argumentNamesOf(checker, each, ownerNames)]
        : own;
    }),
    holdsValue(declaration) && signatures.length === 0 ? ["value"] : [],
    ownerNames.length > 0
      ? [...ownerNames, ...signatures.flatMap((each) => argumentNamesOf(checker, each, ownerNames))]
      : [],
    signatures.flatMap(namesInSignature),
  ];
  return distinct(choices.find((names) => names.length > 0) ?? []);
}

/** Whether a slot's name is a position at which a declaration takes an argument. */
export function hasPosition(checker: Checker, declaration: ts.Node, name: string): boolean {
  const takes = (signature: ts.Node): boolean =>
    ts.isFunctionLike(signature) &&
    parametersOf(signature).some(
      (each, index) => String(index) === name || (each.dotDotDotToken && Number(name) > index),
    );
  return signaturesOf(checker, declaration).some(takes);
}

/** `options.data` for `options.dta`. An argument may have more members than its parameter, so only a near miss counts. */
export function respelledSlot(
  checker: Checker,
  declarations: readonly ts.Node[],
  { name, path }: Slot,
): string | undefined {
  const roots = (path.length > 0 ? declarations : [])
    .flatMap((each) => signaturesOf(checker, each))
    .flatMap((signature) => toList(parameterIn(signature, name)?.declaration))
    .filter(({ dotDotDotToken }) => !dotDotDotToken)
    .map((each) => checker.getTypeAtLocation(each));
  const typesAfter = (length: number): ts.Type[] =>
    roots.flatMap((root) => typesAt(checker, root, path.slice(0, length)));
  const at = path.findIndex((_, index) => typesAfter(index + 1).length === 0);
  const step = path[at];
  if (step?.kind !== "property") return undefined;
  const members = typesAfter(at).flatMap((type) => checker.getNonNullableType(type).getProperties());
  const meant = nearMiss(
    step.name,
    members.map((each) => each.getName()),
  );
  return meant === undefined ? undefined : pathText(path.with(at, property(meant)), name);
}

/**
 * The parameters of a method that take values, and not callbacks. Of a generic method, just those that its own type
 * parameters leave open, as with the `...args: Args<K, T>` of `EventEmitter<T>`.
 */
export function argumentNamesOf(
  checker: Checker,
  signature: ts.Node | undefined,
  ownerNames: readonly string[],
): string[] {
  const parameters = signature && ts.isFunctionLike(signature) ? parametersOf(signature) : [];
  const isGeneric = signature !== undefined && typeParameterNamesOf(signature).length > 0;
  const takesValue = (type: ts.TypeNode): boolean =>
    !ts.isFunctionTypeNode(type) &&
    (!isGeneric || mentions(type, ownerNames) || isLooseType(checker, checker.getTypeFromTypeNode(type)));
  return parameters.flatMap(({ name, type }, index) =>
    type && !takesValue(type) ? [] : (keyOf(name) ?? String(index)),
  );
}
