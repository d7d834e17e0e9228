import { goesBy, holdersOf } from "../../candidates/holders.js";
import { namesListed } from "../../candidates/search.js";
import { memoize, remember, toList } from "../../collections.js";
import { ts } from "../../compiler.js";
import { declaredTypesOf } from "../../program/declared.js";
import { codeFilesOf } from "../../program/origin.js";
import { isSmall } from "../../program/size.js";
import { namesIn } from "../../program/specifier.js";
import { dealias, declarationsOf } from "../../program/symbols.js";
import { annotationOf, definitionOf, holderOf, nameOf, ownerOf } from "../../syntax/declarations.js";
import { isAccess, lastNameOf, unwrap } from "../../syntax/expressions.js";
import { instantiationsIn } from "../../syntax/instantiations.js";
import { originTextOf } from "../../syntax/origin-text.js";
import { bindingOf } from "../../syntax/scopes.js";
import { ownRequirementsOf, type Possible, type SiteContext } from "../kind.js";
import { declarationsHeldBy } from "./requirements.js";

// Whether a callee is worth inferring. A team's own policies always are. For a built-in one, most calls of its
// name are something else, and inferring their receivers would be most of the plugin's cost.

/** The words that a receiver's origin has to have, if any. A helper with a short name is hinted at by what it is a member of, or else by its file. */
function hintsOf({ policy, declaration, inherited }: Possible): readonly string[] | undefined {
  if (!inherited || !declaration)
    return policy.settings.hints === undefined ? undefined : toList(policy.settings.hints);
  const holder = holderOf(declaration) ?? declaration;
  const name = nameOf(holder) ?? "";
  if (/[a-z][A-Z]/.test(name)) return undefined;
  const owner = ownerOf(holder);
  const home =
    (owner && nameOf(owner)) ?? /([\w-]+)(\/index)?\.\w+$/.exec(holder.getSourceFile().fileName)?.[1];
  return home?.split(/(?<=[a-z])(?=[A-Z])|-/).slice(-1);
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

const constrainingIn = memoize<SiteContext, Map<ts.Node, boolean>>(() => new Map());

function isConstrained(context: SiteContext, declaration: ts.Node): boolean {
  const { requirements } = context;
  const hasPolicy = (): boolean =>
    requirements.onContainer([declaration]).length + requirements.onMember([declaration], () => []).length >
    0;
  return (
    remember(constrainingIn(context), declaration, hasPolicy) ||
    ts.isClassLike(definitionOf(declaration)) ||
    ownRequirementsOf(context, declaration).length > 0
  );
}

/** All that is written of a call's result, or of a variable with no annotation, is in its origin. */
function isComputedHere(receiver: ts.Expression): boolean {
  const local = bindingOf(receiver);
  return local ? !annotationOf(local) : ts.isCallExpression(unwrap(receiver));
}

const holders = memoize<ts.Program, Map<object, ReadonlySet<string>>>(() => new Map());

/** The names that are declared with a member's container, or with a type that its hints point to. */
function holdersFor(program: ts.Program, possible: Possible): ReadonlySet<string> {
  const { policy, inherited, declaration } = possible;
  return remember(holders(program), (inherited && declaration) ?? policy, () => {
    const hints = (hintsOf(possible) ?? []).map((word) => word.toLowerCase());
    const written = [...namesListed(codeFilesOf(program), instantiationsIn)];
    return holdersOf(program, [
      ...(inherited ? [] : policy.targets.flatMap(({ container }) => namesIn(container))),
      ...written.filter((name) => hints.some((word) => name.toLowerCase().includes(word))),
    ]);
  });
}

/** `Math.max` is no library's, and in a large program `schema.parse` is not JSON's. */
export function isPlainlyAnother(
  program: ts.Program,
  callee: ts.Node,
  possible: readonly Possible[],
): boolean {
  if (!isAccess(callee) || possible.some(({ policy }) => !policy.isBuiltIn)) return false;
  const owner = lastNameOf(callee.expression) ?? "";
  const isOfJson = ({ policy, inherited }: Possible): boolean =>
    !inherited && policy.targets.every(({ container }) => namesIn(container).includes("JSON"));
  return owner === "Math" || (!isSmall(program) && !/json/i.test(owner) && possible.every(isOfJson));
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
  if (isPlainlyAnother(program, callee, possible)) return false;
  const hints = possible.map(hintsOf);
  const isHinted = (receiver: ts.Expression): boolean => {
    if (hints.includes(undefined) || isSmall(program)) return true;
    const origin = originTextOf(receiver).toLowerCase();
    return hints.flat().some((word) => origin.includes(word?.toLowerCase() ?? ""));
  };
  const receiver = isAccess(callee) ? unwrap(callee.expression) : undefined;
  const mayBeDeclared = (owner: ts.Expression): boolean =>
    !isComputedHere(owner) &&
    (!(isAccess(owner) || bindingOf(owner)) ||
      possible.some((each) => goesBy(owner, (name) => holdersFor(program, each).has(name))));
  if (receiver && !isHinted(receiver) && !mayBeDeclared(receiver)) return false;
  const declarations = plainDeclarationsOf(checker, callee);
  if (declarations) return declarations.some((each) => isConstrained(context, each));
  return !isAccess(callee) || isHinted(callee.expression);
}
