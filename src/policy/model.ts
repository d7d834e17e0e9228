import { toList } from "../collections.js";
import { ts } from "../compiler.js";
import type { ConstrainedSlot, Constraint, Use } from "../constraints/constraint.js";
import { constraintsOf } from "../constraints/index.js";
import type { Adjust } from "../constraints/plain/index.js";
import { type FilledSlot, parseSlots, type Slot, WHOLE } from "../constraints/slots.js";
import type { Project } from "../program/project.js";
import { holderOf, nameOf } from "../syntax/declarations.js";
import { code } from "../wording.js";
import type { PolicySettings } from "./settings.js";
import { type Target, targetsOf } from "./targets.js";

/** What one library alone needs, and data cannot say. Only the catalog has these. */
export interface Hooks {
  /** Applies the library's escape hatches to a `plain` constraint. */
  adjust?: Adjust;
  /** The names of a proxy's methods, which the user's code chooses. */
  calledAs?: (project: Project) => Iterable<string>;
  /** Values that come under the policy without being passed to anything. */
  valuesIn?: (project: Project, file: ts.SourceFile) => FilledSlot[];
}

export interface Policy {
  /** A tag has no name. */
  name: string | undefined;
  isBuiltIn: boolean;
  targets: readonly Target[];
  /** Empty for the default ones. */
  slots: readonly Slot[];
  constraints: readonly Constraint[];
  settings: PolicySettings & Hooks;
  /** The packages that a built-in policy is about. */
  packages?: readonly string[];
}

export function toPolicy(
  name: string | undefined,
  settings: PolicySettings & Hooks,
  isBuiltIn = false,
): Policy {
  const constraints = constraintsOf(settings);
  const implied = constraints.flatMap(({ containers }) => containers);
  return {
    name,
    isBuiltIn,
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
  return a === b || (a.isBuiltIn && b.isBuiltIn && a.name === b.name);
}

export function coversAnnotations({ settings, isBuiltIn }: Policy): boolean {
  return settings.annotations ?? !isBuiltIn;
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
}

export interface RequiredUse extends Use {
  requirement: Requirement;
}

export interface Site extends ConstrainedSlot {
  use: RequiredUse;
  /** What messages call the container. */
  label: string;
}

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
