import { filesListing } from "../../candidates/search.js";
import { memoize, remember, toList } from "../../collections.js";
import { ts } from "../../compiler.js";
import { IMPLICIT_SLOTS, type Slot } from "../../constraints/slots.js";
import { declaredTypesOf } from "../../program/declared.js";
import { codeFilesOf } from "../../program/origin.js";
import { dealias, declarationsOf } from "../../program/symbols.js";
import { definitionOf, holderOf, nameOf, ownerOf } from "../../syntax/declarations.js";
import { isAccess, lastNameOf } from "../../syntax/expressions.js";
import { argumentsOf, type Invocation, invocationsIn, invocationsOf } from "../../syntax/invocations.js";
import { originTextOf } from "../../syntax/origin-text.js";
import { ownRequirementsOf, type Possible, type SiteContext } from "../kind.js";
import { declarationsHeldBy } from "./requirements.js";

// Whether a callee is worth inferring. A team's own policies always are. For a built-in one, most calls of its
// name are something else, and inferring their receivers would be most of the plugin's cost.

/** A member that is called no more often than this in the whole program is always looked into. */
export const RARE = 16;

const callCounts = memoize<ts.Program, Map<string, number>>(() => new Map());

function isRare(program: ts.Program, name: string): boolean {
  const count = (): number =>
    filesListing(codeFilesOf(program), invocationsIn, name).reduce(
      (sum, file) => sum + invocationsOf(file, name).length,
      0,
    );
  return remember(callCounts(program), name, count) <= RARE;
}

/** The words that a receiver's origin has to have, if any. A helper is hinted at by what it is a member of. */
function hintsOf({ policy, declaration, inherited }: Possible): readonly string[] | undefined {
  if (!inherited || !declaration)
    return policy.settings.hints === undefined ? undefined : toList(policy.settings.hints);
  const owner = ownerOf(holderOf(declaration) ?? declaration);
  return owner && toList(nameOf(owner));
}

/** What a callee is declared as, if that can be told without inference. */
function plainDeclarationsOf(checker: ts.TypeChecker, callee: ts.Expression): ts.Node[] | undefined {
  const name = lastNameOf(callee) ?? "";
  const owners = isAccess(callee) ? declaredTypesOf(checker, callee.expression) : [];
  if (!owners) return undefined;
  const members = owners.flatMap(
    (type) => checker.getPropertyOfType(checker.getApparentType(type), name) ?? [],
  );
  const named = isAccess(callee)
    ? members.flatMap((each) => dealias(checker, each)?.getDeclarations() ?? [])
    : declarationsOf(checker, callee);
  if (named.length === 0) return undefined;
  const held = declaredTypesOf(checker, callee);
  return held && [...named, ...held.flatMap((type) => declarationsHeldBy(checker, type))];
}

function isConstrained(context: SiteContext, declaration: ts.Node): boolean {
  const { requirements } = context;
  const found = [
    requirements.onContainer([declaration]),
    requirements.onMember([declaration], () => []),
    ownRequirementsOf(context, declaration),
  ];
  return ts.isClassLike(definitionOf(declaration)) || found.some((each) => each.length > 0);
}

export function isWorthResolving(
  context: SiteContext,
  callee: ts.Node,
  possible: readonly Possible[],
): boolean {
  const { checker, program } = context;
  if (possible.length === 0) return false;
  if (
    possible.some(({ policy }) => !policy.isBuiltIn || policy.settings.calledAs) ||
    !(ts.isIdentifier(callee) || isAccess(callee))
  )
    return true;
  const declarations = plainDeclarationsOf(checker, callee);
  if (declarations) return declarations.some((each) => isConstrained(context, each));
  if (!isAccess(callee)) return true;
  const hints = possible.map(hintsOf);
  if (hints.includes(undefined) || isRare(program, lastNameOf(callee) ?? "")) return true;
  const origin = originTextOf(callee.expression).toLowerCase();
  return hints.flat().some((word) => origin.includes(word?.toLowerCase() ?? ""));
}

/** Whether a slot is filled by an argument. The catalog's type parameters, unlike its value parameters, start with a capital. */
const isFilledByArgument = ({ name }: Slot): boolean => /^[a-z]/.test(name) && !IMPLICIT_SLOTS.includes(name);

/** The constraints that a call's arguments do not already show to be met. */
export function stillPossible(
  context: SiteContext,
  node: Invocation,
  possible: readonly Possible[],
): Possible[] {
  const values = argumentsOf(node);
  return possible.filter(({ policy, constraint, slots }) => {
    const turnsOnArguments =
      constraint.needsArguments || (slots.length > 0 && slots.every(isFilledByArgument));
    return !(policy.isBuiltIn && turnsOnArguments && constraint.isPlainlyMet(context, values));
  });
}
