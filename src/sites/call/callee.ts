import { goesBy, type Holders, holdersOf } from "../../candidates/holders.js";
import { memoize, once, remember, toList } from "../../collections.js";
import { ts } from "../../compiler.js";
import { declaredTypesOf } from "../../program/declared.js";
import { membersNamed } from "../../program/declared-members.js";
import { codeFilesOf } from "../../program/origin.js";
import { isSmall } from "../../program/size.js";
import { namesIn } from "../../program/specifier.js";
import { declarationsOf, importedMemberOf } from "../../program/symbols.js";
import { genericOf } from "../../program/types.js";
import { annotationOf, definitionOf, holderOf, nameOf, ownerOf } from "../../syntax/declarations.js";
import {
  asMethodCall,
  dottedNameOf,
  isAccess,
  lastNameOf,
  rootOf,
  unwrap,
} from "../../syntax/expressions.js";
import { instantiationsIn } from "../../syntax/instantiations.js";
import { namesListed } from "../../syntax/listing.js";
import { originNamesOf } from "../../syntax/origin-text.js";
import { bindingOf } from "../../syntax/scopes.js";
import { anyOfWords } from "../../wording.js";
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
  const isMember = isAccess(callee) && !importedMemberOf(checker, callee.expression, lastNameOf(callee));
  const owners = isMember ? declaredTypesOf(checker, callee.expression) : [];
  if (!owners) return undefined;
  const named = isMember
    ? membersNamed(checker, owners.map(genericOf), lastNameOf(callee)).flatMap(
        (each) => each.getDeclarations() ?? [],
      )
    : declarationsOf(checker, callee);
  if (named.length === 0) return undefined;
  if (named.every((each) => ts.isFunctionLike(definitionOf(each)) && !ts.isAccessor(each))) return [...named];
  const held = declaredTypesOf(checker, callee);
  return held && [...named, ...held.flatMap((type) => declarationsHeldBy(checker, type))];
}

const importedIn = memoize<ts.TypeChecker, Map<string, ts.Node[] | undefined>>(() => new Map());

/** An import or a global, such as `Math.max`, means the same all over a file. */
function declarationsMeantBy(checker: ts.TypeChecker, callee: ts.Expression): ts.Node[] | undefined {
  const root = rootOf(callee);
  const name =
    ts.isIdentifier(root) && root !== callee && !bindingOf(root) ? dottedNameOf(callee) : undefined;
  return name === undefined
    ? plainDeclarationsOf(checker, callee)
    : remember(importedIn(checker), `${name} ${callee.getSourceFile().fileName}`, () =>
        plainDeclarationsOf(checker, callee),
      );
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

/** What syntax can tell of the receivers that have a member. */
interface Receivers {
  /** Matches the origin of one whose type is not written down; nothing, if any may be one. */
  hints: RegExp | undefined;
  /** Tells the names that are declared with the member's container, or with a type that its hints point to. */
  holders: () => Holders;
}

const receiversIn = memoize<ts.Program, Map<object, Receivers>>(() => new Map());

function receiversFor(program: ts.Program, possible: Possible): Receivers {
  const { policy, inherited, declaration } = possible;
  return remember(receiversIn(program), (inherited && declaration) ?? policy, () => {
    const words = hintsOf(possible);
    const hints = words && anyOfWords(words);
    const typeNames = (): string[] => [
      ...(inherited ? [] : policy.targets.flatMap(({ container }) => namesIn(container))),
      ...[...namesListed(codeFilesOf(program), instantiationsIn)].filter((name) => hints?.test(name)),
    ];
    return { hints, holders: once(() => holdersOf(program, typeNames())) };
  });
}

export function isWorthResolving(
  context: SiteContext,
  callee: ts.Node,
  possible: readonly Possible[],
): boolean {
  const { checker, program } = context;
  if (possible.length === 0) return false;
  if (possible.some(({ policy }) => !policy.isBuiltIn || policy.settings.calledAs)) return true;
  if (!ts.isIdentifier(callee) && !isAccess(callee)) return true;
  const receiver = isAccess(callee) ? unwrap(callee.expression) : undefined;
  const wanted = possible.map((each) => receiversFor(program, each));
  const isHinted =
    !receiver || isSmall(program) || wanted.some(({ hints }) => hints?.test(originNamesOf(receiver)) ?? true);
  const mayBeDeclared = (owner: ts.Expression): boolean =>
    !isComputedHere(owner) &&
    (!(isAccess(owner) || bindingOf(owner)) || wanted.some(({ holders }) => goesBy(owner, holders())));
  // `server.to(room)` is of the library if `server` is.
  const isChainedOn = (link: ts.Expression | undefined): boolean => {
    const before = link && asMethodCall(link)?.receiver;
    return (
      before !== undefined && (wanted.some(({ holders }) => goesBy(before, holders())) || isChainedOn(before))
    );
  };
  if (!isHinted && !mayBeDeclared(receiver) && !isChainedOn(receiver)) return false;
  return declarationsMeantBy(checker, callee)?.some((each) => isConstrained(context, each)) ?? isHinted;
}
