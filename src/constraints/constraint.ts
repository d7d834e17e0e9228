import type { ts } from "../compiler.js";
import type { Alternatives } from "../patterns/pattern.js";
import type { PatternScope } from "../patterns/resolve.js";
import type { Call } from "../program/call.js";
import { attempt } from "../program/failures.js";
import type { Path } from "../program/paths.js";
import type { Specifier } from "../program/specifier.js";
import { isShapeless } from "../program/types.js";
import { typeParameterNamesOf } from "../syntax/declarations.js";
import { elementsOfPack, judgeElements } from "../verdicts/members.js";
import { type Context, interrupted, SILENT, type Verdict } from "../verdicts/verdict.js";
import type { Field } from "./fields.js";
import type { FilledSlot, Slot } from "./slots.js";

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
    policy: { isBuiltIn: boolean };
  };
  /** What fills the constrained slots, or else these. `whole` keeps packs or written-out lists in one piece. */
  fill(slots?: readonly Slot[], whole?: "packs" | "lists"): FilledSlot[];
  /** What is given for these value parameters, other than nothing; `undefined` if a spread hides it.
   * Unless `areKeys`, a function that is in sight comes without its type, which would take resolving the call. */
  given(slots: readonly Slot[], areKeys?: boolean): FilledSlot[] | undefined;
}

/** A filled slot, with its constraint as that applies there. */
export interface ConstrainedSlot extends FilledSlot {
  constraint: Constraint;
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

  abstract judge(context: Context, type: ts.Type): Verdict<MessageId>;

  judgePack(context: Context, pack: ts.Type): Verdict<MessageId> {
    return judgeElements(context.checker, pack, (element) => this.judge(context, element));
  }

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

  /** The same, but that it passes over nothing to spare cost or noise. */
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
  { constraint, type, isPack, open, node }: ConstrainedSlot,
): Verdict {
  // An `any` in a type parameter's bound says nothing of what the parameter will be.
  const isWildcard = open !== undefined && isShapeless(context.checker, type);
  const judge = (): Verdict =>
    isPack ? constraint.judgePack(context, type) : constraint.judge(context, type);
  const verdict = isWildcard ? SILENT : attempt(node, judge, interrupted);
  // Only the parameter that fills the slot is waited for, and not another that its bound mentions.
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

export type ClassOf<Kind> = abstract new (...parameters: never[]) => Kind;
