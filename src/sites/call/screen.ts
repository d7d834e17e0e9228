import { memoize, remember, toList } from "../../collections.js";
import { ts } from "../../compiler.js";
import { IMPLICIT_SLOTS, type Slot } from "../../constraints/slots.js";
import { declaredTypesOf } from "../../program/declared.js";
import { isSmall } from "../../program/size.js";
import { dealias, declarationsOf, functionBehind } from "../../program/symbols.js";
import { definitionOf, holderOf, nameOf, ownerOf } from "../../syntax/declarations.js";
import { isAccess, lastNameOf, partsOf, unwrap } from "../../syntax/expressions.js";
import { hasBody, isFunctionLiteral, returnedBy } from "../../syntax/functions.js";
import { argumentsOf, calleeOf, type Invocation, isInvocation, receiverOf } from "../../syntax/invocations.js";
import { originTextOf } from "../../syntax/origin-text.js";
import { ownRequirementsOf, type Possible, type SiteContext } from "../kind.js";
import { declarationsHeldBy } from "./requirements.js";

// Whether a callee is worth inferring. A team's own policies always are. For a built-in one, most calls of its
// name are something else, and inferring their receivers would be most of the plugin's cost.

/** The words that a receiver's origin has to have, if any. A helper with a short name is hinted at by what it is a member of. */
function hintsOf({ policy, declaration, inherited }: Possible): readonly string[] | undefined {
  if (!inherited || !declaration)
    return policy.settings.hints === undefined ? undefined : toList(policy.settings.hints);
  const holder = holderOf(declaration) ?? declaration;
  const owner = /[a-z][A-Z]/.test(nameOf(holder) ?? "") ? undefined : ownerOf(holder);
  return (
    owner &&
    nameOf(owner)
      ?.split(/(?<=[a-z])(?=[A-Z])/)
      .slice(-1)
  );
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
  if (hints.includes(undefined) || isSmall(program)) return true;
  const origin = originTextOf(callee.expression).toLowerCase();
  return hints.flat().some((word) => origin.includes(word?.toLowerCase() ?? ""));
}

/** Whether a slot is filled by an argument. The catalog's type parameters, unlike its value parameters, start with a capital. */
const isFilledByArgument = ({ name }: Slot): boolean => /^[a-z]/.test(name) && !IMPLICIT_SLOTS.includes(name);

const TEST_FILE = /[./](test|spec)\.[cm]?[jt]sx?$|\/__tests__\//;

/** Unless it is thorough, a built-in policy lets pass what declarations do not show. Only a bare `sort()`, the commonest fault, is always inferred outside tests. */
export function mayFail(
  context: SiteContext,
  { constraint, effort }: Possible,
  node: ts.Node,
  values: readonly ts.Expression[],
): boolean {
  if (effort === "exhaustive" || (effort === "thorough" && !constraint.needsArguments)) return true;
  const isMet = constraint.isPlainlyMet(context, values, isInvocation(node) ? receiverOf(node) : undefined);
  if (isMet !== undefined) return !isMet;
  return effort === "thorough" || (values.length === 0 && !TEST_FILE.test(node.getSourceFile().fileName));
}

/** The expressions that fill a constraint's slots, whichever parameter each is given for; nothing if a type fills one. */
function dataOf(
  checker: ts.TypeChecker,
  node: Invocation,
  { constraint, slots }: Possible,
): readonly ts.Expression[] | undefined {
  const decorated = ts.isDecorator(node.parent) ? node.parent.parent : undefined;
  if (decorated && hasBody(decorated) && slots[0]?.name === "decorated") return returnedBy(decorated);
  if (constraint.needsArguments) return argumentsOf(node);
  if (slots.length === 0 || !slots.every(isFilledByArgument)) return undefined;
  const readsResults = slots.some(({ path }) => path.some(({ kind }) => kind === "result"));
  const functions = readsResults
    ? argumentsOf(node)
        .flatMap((each) => [each, ...partsOf(unwrap(each))])
        .flatMap((each) => functionBehind(checker, each) ?? [])
    : [];
  return [...argumentsOf(node), ...functions.flatMap(returnedBy)];
}

/** The cheaper test goes first: a comparator is read before its receiver, and a receiver before the data. */
export function mayConstrainCall(
  context: SiteContext,
  node: Invocation,
  possible: readonly Possible[],
): boolean {
  const values = argumentsOf(node);
  const turnsOnData = ({ slots }: Possible): boolean => slots.length > 0 && slots.every(isFilledByArgument);
  const open =
    values.length > 0
      ? possible
      : possible.filter(
          (each) => !each.policy.isBuiltIn || each.constraint.needsArguments || !turnsOnData(each),
        );
  const fails = (each: Possible): boolean => {
    const data = each.policy.isBuiltIn ? dataOf(context.checker, node, each) : undefined;
    return !data || mayFail(context, each, node, data);
  };
  const resolves = (): boolean => isWorthResolving(context, calleeOf(node), open);
  return values.length === 1 && values.every(isFunctionLiteral)
    ? open.some(fails) && resolves()
    : resolves() && open.some(fails);
}
