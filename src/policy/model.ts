import { toList } from "../collections.js";
import type { Path } from "../compiler/paths.js";
import { holderOf, nameOf } from "../compiler/syntax/declarations.js";
import { ts } from "../compiler/typescript.js";
import type { ConstrainedSlot, Constraint, Use } from "../constraints/constraint.js";
import { constraintsOf } from "../constraints/index.js";
import type { Namesakes } from "../constraints/lacks.js";
import type { Adjust } from "../constraints/plain/index.js";
import { type FilledSlot, parseSlots, type Slot, WHOLE } from "../constraints/slots.js";
import type { Context, Optionality } from "../constraints/verdicts/verdict.js";
import type { Branching } from "../flow/questions/branching.js";
import { code } from "../wording.js";
import { PLACES, type PolicySettings } from "./settings.js";
import { type Target, targetsOf } from "./targets.js";

/** What one library alone needs, and data cannot say. Only the catalog has these. */
export interface Hooks {
  /** Applies the library's escape hatches to a `plain` constraint. */
  adjust?: Adjust;
  /** The names of a proxy's methods, which the user's code chooses. */
  calledAs?: (context: Context) => Iterable<string>;
  /** Values that come under the policy without being passed to anything. */
  valuesIn?: (context: Context, file: ts.SourceFile) => FilledSlot[];
  /** The key under which a logger takes an error. */
  errorKey?: string;
  /** What a `lacks` passes over although it has a listed name. */
  namesakes?: Namesakes;
}

/** What the catalog states of its policies, because it knows the declarations that they are about. */
export interface Scope {
  /** The kinds of site that can fill its slots. The default is all. */
  siteKinds?: readonly SiteKindName[];
  /** Whether it names declarations just as they are written, so that no re-export, twin or override is looked for. */
  isExact?: boolean;
  skipsOptional?: Optionality;
  /** For a container that is called: the functions that make one, which then goes by any name. */
  madeBy?: readonly string[];
  /** With a place in `only`: whether just the declaration's own type counts, and nothing inside that. */
  isOutermost?: boolean;
  /** Whether a library's generics are not searched for those that hold its containers. */
  skipsLibraries?: boolean;
  /** Whether a test runner puts something in its container's place that admits any value. */
  isReplacedInTests?: boolean;
  /** Its `files` and `ignores`, once they are resolved. */
  holdsIn?: (fileName: string) => boolean;
}

export type SiteKindName =
  | "call"
  | "annotation"
  | "factory"
  | "passed-function"
  | "assignment"
  | "initialiser"
  | "result"
  | "cast"
  | "jsx-attribute";

export interface Policy {
  /** A tag has no name. */
  name: string | undefined;
  isBuiltIn: boolean;
  targets: readonly Target[];
  /** Empty for the default ones. */
  slots: readonly Slot[];
  constraints: readonly Constraint[];
  settings: PolicySettings & Hooks & Scope;
  /** The packages that a built-in policy is about. */
  packages?: readonly string[];
  /** Whether it has a built-in policy's name, and so switches that off. */
  replacesBuiltIn?: boolean;
}

export function toPolicy(name: string | undefined, settings: PolicySettings & Hooks & Scope): Policy {
  const constraints = constraintsOf(settings);
  const implied = constraints.flatMap(({ containers }) => containers);
  return {
    name,
    isBuiltIn: false,
    targets:
      implied.length > 0
        ? implied.map((container) => ({ container }))
        : targetsOf(toList(settings.container), settings.member),
    slots: implied.length > 0 ? [{ name: WHOLE, path: [] }] : parseSlots(settings.parameter),
    constraints,
    settings,
  };
}

/** The catalog splits one library over several policies of one name. */
export function isSamePolicy(a: Policy, b: Policy): boolean {
  return a === b || (a.name !== undefined && a.name === b.name);
}

export function coversAnnotations({ settings }: Policy): boolean {
  return settings.annotations ?? true;
}

/** One constraint of a policy as it lies on one declaration, which may have inherited it. */
export interface Requirement {
  policy: Policy;
  constraint: Constraint;
  /** Empty for the default ones. */
  slots: readonly Slot[];
  /** What declares the slots. */
  declaration: ts.Node;
  /** What `self` means, and where a bare name is looked up. */
  container: ts.Node;
  /** The class's type arguments were chosen and judged elsewhere, as in an `extends` clause. */
  isInstantiated?: boolean;
  inherited?: Inherited;
}

export interface Inherited {
  /** The requirement at the end of the chain, the site there, and what its container is called. */
  root: Requirement;
  end: ts.Node;
  label: string;
  /** The helpers that it came through, outermost first. */
  chain: readonly ts.Node[];
  isPack: boolean;
  dropsNullish: boolean;
  /** For a traced constraint: whether the value arrives only as text, without its members. */
  isText?: boolean;
  /** Whether a helper has a fallback for what throws. */
  isCaught?: boolean;
  /** Whether a helper sends the value through a list of functions that may change it. */
  mayBeTransformed?: boolean;
  /** The tests in the outermost helper, and those in the helpers below it, which only the value's type can still decide. */
  branchings: readonly Branching[];
  /** The parts of the value that a helper leaves behind, as `{ ...value, id: 1 }` does the object itself and its `id`. */
  isLeftBehind?: (path: Path) => boolean;
}

export interface RequiredUse extends Use {
  requirement: Requirement;
}

export interface Site extends ConstrainedSlot {
  use: RequiredUse;
  /** What messages call the container. */
  label: string;
}

/** A site that fails, with its faults, the surest first. */
export interface FailedSite<Kind extends Constraint = Constraint> {
  site: Site & { constraint: Kind };
  node: ts.Node;
  faults: readonly [FaultOf<Kind>, ...FaultOf<Kind>[]];
  /** The sites of other policies that fail on the same type here. */
  alongside: Site[];
  /** The sites elsewhere that fail only because this one does. */
  repeats: Site[];
}

type FaultOf<Kind extends Constraint> = ReturnType<Kind["judge"]>["faults"][number];

/** What messages call the container of a requirement. */
export function labelOf({ policy, declaration, container, inherited }: Requirement): string {
  const holder = holderOf(declaration) ?? declaration;
  const name = ts.isIndexSignatureDeclaration(declaration) ? undefined : (nameOf(holder) ?? "");
  // A library's own name for an interface, such as `LoDashStatic`, would mean nothing to the reader.
  const isQualified = holder !== container && !policy.isBuiltIn;
  const owner = nameOf(container) ?? "";
  return (
    inherited?.label ??
    policy.settings.label ??
    code(name === undefined ? owner : isQualified ? `${owner}.${name}` : name)
  );
}

/** The names of the helpers that a requirement came through. */
export function helperNamesOf({ inherited }: Requirement): string[] {
  return (inherited?.chain ?? []).map((helper) => nameOf(holderOf(helper) ?? helper) ?? "");
}

/** The places that a policy's `only` names. */
export function placesOf({ settings }: Pick<Policy, "settings">): (typeof PLACES)[number][] {
  return PLACES.filter((each) => toList(settings.only).includes(each));
}

/** Whether a policy is about the types of some declarations, such as those that are exported. */
export function isAboutDeclarations(policy: Policy): boolean {
  return toList(policy.settings.only).includes("exported") || placesOf(policy).length > 0;
}

/** A policy on every generic type, or on some declarations, sees each instantiation for itself, so no helper need inherit it. */
export function isInheritable(policy: Policy): boolean {
  return !policy.targets.some(({ isGeneric }) => isGeneric) && !isAboutDeclarations(policy);
}
