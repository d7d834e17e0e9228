import type { Call } from "../compiler/call.js";
import { attempt, type Interruption } from "../compiler/attempt.js";
import type { Path } from "../compiler/paths.js";
import type { Specifier } from "../compiler/specifier.js";
import { typeParameterNamesOf } from "../compiler/syntax/declarations.js";
import { isShapeless } from "../compiler/types.js";
import type { ts } from "../compiler/typescript.js";
import type { End } from "../flow/query.js";
import type { Field } from "./fields.js";
import type { Matcher } from "./patterns/match.js";
import type { Alternatives } from "./patterns/pattern.js";
import type { PatternScope } from "./patterns/resolve.js";
import type { FilledSlot, Slot } from "./slots.js";
import { elementsOfPack, judgeElements } from "./verdicts/constituents.js";
import { type Context, type Fault, unknownBecause, type Verdict } from "./verdicts/verdict.js";

/** A place in the code that uses a constrained declaration. Each kind of site makes its own. */
export interface Use {
  node: ts.Node;
  call?: Call;
  requirement: {
    /** Empty for the default ones. */
    slots: readonly Slot[];
    /** What declares the slots. */
    declaration: ts.Node;
    /** What `self` means, and where a bare name is looked up. */
    container: ts.Node;
  };
  /** What fills the constrained slots, or else these. `whole` keeps packs or written-out lists in one piece. */
  fill(slots?: readonly Slot[], whole?: "packs" | "lists"): FilledSlot[];
  /** What is given for these value parameters, other than nothing; `undefined` if a spread hides it.
   * Unless `areKeys`, a function that is visible comes without its type, which would take resolving the call. */
  given(slots: readonly Slot[], areKeys?: boolean): FilledSlot[] | undefined;
}

/** A filled slot, with its constraint as that applies there. */
export interface ConstrainedSlot extends FilledSlot {
  constraint: Constraint;
  /** Why its type could not be found. */
  interruption?: Interruption;
}

export abstract class Constraint<MessageId extends string = string> {
  /** The key that messages and `explain` call it by. */
  abstract readonly key: string;
  /** The rule that words its faults. */
  readonly rule: string = "allowed-types";
  /** The parameters, other than its slots, that it reads, by the key that names them. */
  readonly helperSlots: Readonly<Record<string, readonly Slot[]>> = {};
  readonly patterns: Readonly<Record<string, Alternatives>> = {};
  /** The containers of a policy that names none. */
  readonly containers: readonly Specifier[] = [];
  /** Whether the verdict depends on the arguments, so that an annotation alone proves nothing. */
  readonly needsArguments: boolean = false;
  /** Whether the members of a pack are judged together, and so must not be split over their arguments. */
  readonly needsWhole: boolean = false;
  /** Whether it holds for a value only if it holds for all that the value contains. */
  readonly isDeep: boolean = false;
  /** Whether it also holds for all that the value comes from. */
  readonly isTraced: boolean = false;
  /** Whether an argument that is left out fails it. */
  readonly needsValue: boolean = false;
  /** The names of the members that it is about. */
  readonly memberNames: readonly string[] = [];
  /** For a traced one that asks what a member holds: whether this origin only takes the place of the real value, as `"***"` does. */
  readonly isStandIn?: (origin: End, site: ts.Node) => boolean;

  /** Whether a helper that hands a value to a validator has dealt with it. A valid value may still hold a secret. */
  readonly isMetByCheck: boolean = true;
  /** Whether it is about the type that code claims for a result, and not about a value. */
  readonly isClaim: boolean = false;
  /** For a list of types: its patterns, as they resolve at one site. */
  readonly matchers?: Matchers;

  abstract judge(context: Context, type: ts.Type): Verdict<MessageId>;

  judgePack(context: Context, pack: ts.Type): Verdict<MessageId> {
    return judgeElements(context.checker, pack, (element) => this.judge(context, element));
  }

  /** For a constraint that a whole spread carries along: the verdict on the type that is spread. */
  judgeSpread?(context: Context, type: ts.Type): Verdict<MessageId>;

  /** For a constraint on the names of members: the fault of one that a value has and its type does not name. */
  judgeMember?(context: Context, type: ts.Type, path: Path): Fault<MessageId> | undefined;

  /** For a traced constraint on the names of members: the fault of a node that reads one. */
  judgeRead?(context: Context, node: ts.Node, name: string): Fault<MessageId> | undefined;

  /** What there is to judge at one use. */
  at(context: Context, use: Use): ConstrainedSlot[] {
    return use
      .fill(undefined, this.needsWhole ? "packs" : undefined)
      .map((filled) => ({ ...filled, constraint: this.on(context, use, filled) }));
  }

  /** The constraint as it applies to one filled slot, with nothing left to look up. */
  protected on(_context: Context, _use: Use, _filled: FilledSlot): Constraint<MessageId> {
    return this;
  }

  /** Whether a `Proxy` fails it, whatever its type is. */
  get rejectsProxies(): boolean {
    return false;
  }

  /** The node at which all its failures are one, whichever types they are about. */
  mergesAt(_node: ts.Node): ts.Node | undefined {
    return undefined;
  }

  /** The same, but without skipping a library's optional parts. */
  exhaustively(): Constraint<MessageId> {
    return this;
  }

  /** What the callers of a helper have to meet, if anything. `within` is where the helper puts their value. */
  passedOn(_context: Context, _filled: FilledSlot, _within: Path): Constraint<MessageId> | undefined {
    return this;
  }

  /** What tells it from another that the same policy passes on through the same slot. */
  get variant(): string {
    return this.key;
  }
}

/** A constraint's class: its keys in settings and tags, and how to read them. */
export interface ConstraintKind<Settings> {
  fields: Record<string, Field>;
  read(settings: Settings): Constraint | undefined;
}

export function verdictOn(
  context: Context,
  { constraint, type, isPack, open, node, interruption }: ConstrainedSlot,
): Verdict {
  if (interruption) return unknownBecause(interruption);
  // An `any` in a type parameter's constraint says nothing of what the parameter will be.
  const isWildcard = open !== undefined && isShapeless(context.checker, type);
  const judge = (): Verdict =>
    isPack ? constraint.judgePack(context, type) : constraint.judge(context, type);
  const verdict = isWildcard ? unknownBecause("any", type) : attempt(node, judge, unknownBecause);
  // Only the parameter that fills the slot is waited for, and not another that its constraint mentions.
  return open && verdict.faults.length === 0 ? { faults: [], pending: [{ ...open, path: [] }] } : verdict;
}

export function patternScopeOf(context: Context, use: Use): PatternScope {
  const { checker, program } = context;
  const { container, declaration, slots } = use.requirement;
  const siblings = [...typeParameterNamesOf(declaration), ...typeParameterNamesOf(container)];
  const parameterNamed = (name: string): ts.Type[] | undefined =>
    siblings.includes(name)
      ? use
          .fill([{ name, path: [] }], "packs")
          .flatMap(
            ({ type, isPack }) =>
              (isPack ? elementsOfPack(checker, type)?.map((each) => each.type) : undefined) ?? [type],
          )
      : undefined;
  return { checker, program, container, judged: slots.map(({ name }) => name), parameterNamed };
}

export interface Matchers {
  allow?: readonly Matcher[];
  deny: readonly Matcher[];
}
