import type ts from "typescript";
import type { Constraint, Policy, Project, Slot } from "../policy/model.js";
import type { Path } from "../program/paths.js";
import type { OpenParameter } from "../traits/members.js";
import type { Requirement } from "../traits/requirement.js";
import type { TraitContext } from "../traits/verdict.js";
import type { Call } from "./call.js";
import type { Host } from "./hosts.js";
import type { Names } from "./names.js";
import type { Registry } from "./registry.js";

/** One constraint on one declaration, whether a policy put it there or the declaration inherits it. */
export interface Demand {
  policy: Policy;
  constraint: Constraint;
  /** Empty for every type parameter. */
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
  requirement: Requirement;
  /** The helpers that the constraint came through, outermost first. */
  chain: readonly string[];
  /** The site at the end of the chain, and what its container is called. */
  end: ts.Node;
  label: string;
  isPack: boolean;
  dropsNullish: boolean;
}

/** A slot and the type that fills it. */
export interface Fill {
  type: ts.Type;
  /** Where a report goes. */
  node: ts.Node;
  isPack?: boolean;
  /** The type argument, if it is written out. */
  written?: ts.TypeNode;
  /** The expression that the type was read from, and the way from it to what is judged. */
  origin?: { value: ts.Expression; rest: Path };
  /** The arguments that the type was inferred from, if there are several. */
  sources?: readonly ts.Expression[];
  /** The type parameter behind `type`, if that was read from the parameter's constraint. */
  open?: OpenParameter;
}

export interface Site extends Fill {
  demand: Demand;
  requirement: Requirement;
  /** The call or type reference. */
  use: ts.Node;
  call?: Call;
  /** What messages call the container. */
  label: string;
  /** For an operand inside a comparator: the comparison, and the argument that is the comparator. */
  comparison?: { operation: ts.BinaryExpression; comparator: ts.Node };
  /** Whether the type is that of a sort key, rather than of the elements. */
  isKey?: boolean;
  /** The enclosing function's parameter that is handed on as the comparator. Only callers can be at fault. */
  liftedBy?: string;
}

/** What all the sites of one demand at one use have in common. */
export type SiteBase = Pick<Site, "demand" | "use" | "call" | "label">;

/** A function that is given where a comparator or a key function is expected. */
export interface Callback {
  role: "comparator" | "key";
  node: ts.Expression | ts.MethodDeclaration;
  label: string;
}

export interface Found {
  sites: Site[];
  callbacks: Callback[];
}

/** All that finding sites needs to know about a program. */
export interface Scope extends Project, TraitContext {
  registry: Registry;
  names: Names;
  inheritedBy(host: Host): readonly Demand[];
}

export function valueOf({ origin }: Fill): ts.Expression | undefined {
  return origin?.rest.length === 0 ? origin.value : undefined;
}
