import { toList } from "../collections.js";
import { isProjectFile } from "../compiler/origin.js";
import { familyOf } from "../compiler/platform.js";
import { nameOf } from "../compiler/syntax/declarations.js";
import { lastNameOf } from "../compiler/syntax/expressions.js";
import { isInvocation } from "../compiler/syntax/invocations.js";
import { typeArgumentsOf } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import { type FilledSlot, isSpelledOut, WHOLE } from "../constraints/slots.js";
import { placesOf, type RequiredUse } from "../policy/model.js";
import { isReadonlyTwin } from "./only/declarations.js";
import { isInExportedType } from "./only/exports.js";
import { declarationAround, placesOfDeclaration } from "./only/places.js";

/** Whether a site is one that a policy's `only` keeps. */
export function isKeptByOnly(
  checker: Checker,
  { node, requirement }: RequiredUse,
  filled: FilledSlot,
): boolean {
  const { policy } = requirement;
  const [only, places] = [toList(policy.settings.only), placesOf(policy)];
  if (only.length === 0 || filled.isInDeclaration) return true;
  const isTypeNode = ts.isTypeNode(node) || ts.isIndexSignatureDeclaration(node);
  const declaration =
    places.length > 0 ? declarationAround(checker, node, policy.settings.isOutermost) : undefined;
  const isWritten = (): boolean =>
    isSpelledOut(filled) ||
    (filled.slot?.name === WHOLE && (isTypeNode || (isInvocation(node) && node.typeArguments !== undefined)));
  const isInPlace = (): boolean =>
    toList(declaration)
      .flatMap(placesOfDeclaration)
      .some((each) => places.includes(each));
  const tests = {
    written: isWritten,
    inferred: () => !isWritten(),
    exported: () => (declaration ? isInExportedType(declaration) : isTypeNode && isInExportedType(node)),
    mutable: () =>
      !(
        nameOf(requirement.declaration)?.startsWith("Readonly") === true ||
        (ts.isTypeReferenceNode(node.parent) && lastNameOf(node.parent.typeName) === "Readonly") ||
        isReadonlyTwin(checker.getTypeAtLocation(node))
      ),
    module: isInPlace,
    field: isInPlace,
    parameter: isInPlace,
    result: isInPlace,
  };
  return only.every((each) => tests[each]());
}

/** `forbid` passes over what a dependency's signature makes of inferred types, and over a nested promise that nobody wrote. */
export function isNobodysChoice(
  checker: Checker,
  { node, requirement: { inherited, constraint } }: RequiredUse,
  { type }: FilledSlot,
): boolean {
  if (constraint.containers.length === 0 || ts.isTypeNode(node) || (isInvocation(node) && node.typeArguments))
    return false;
  const isNested =
    [type, ...typeArgumentsOf(checker, type).slice(0, 1)].filter(
      (each) => familyOf(checker, each) === "promise",
    ).length === 2;
  return isNested || inherited?.chain.every((each) => !isProjectFile(each.getSourceFile())) === true;
}
