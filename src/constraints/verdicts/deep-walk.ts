import { LIMITS, spend } from "../../budget.js";
import { append, memoize, remember } from "../../collections.js";
import {
  constituentsOf,
  isAnyOrUnknown,
  isShapeless,
  isUnresolved,
  primitiveOf,
} from "../../compiler/types.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import { Trail } from "../../consulted.js";
import { dependsOnParameter, openParameterOf } from "./constituents.js";
import { isExpanding, onlyRepeats } from "./expansion.js";
import { knownTypesOf, spreadParameterOf } from "./generics.js";
import type { Inspection, Inspector } from "./inspector.js";
import { type KnownPart, type Meeting, type Meetings, otherPathsTo } from "./meetings.js";
import { moreOptional, optionalityOfConstituents, rankOf } from "./optionality.js";
import { isJsonPrimitivePart, type Part } from "./parts.js";
import { constituentPlaceOf, memberAbove, pathTo, type Place, placeFor } from "./place.js";
import {
  causeOfUntyped,
  type Context,
  type Fault,
  type Pending,
  type Unknown,
  type Verdict,
} from "./verdict.js";

/** A union this small is opened wherever it stands, so that each `Set | undefined` counts as a fault. */
const SMALL_UNION = 8;

interface Knowledge {
  /** Types with no fault at any depth, and what is unknown in each. Only a whole walk adds to it, so a cycle cannot mislead. */
  clean: Map<ts.Type, Unknown | undefined>;
  verdicts: Map<ts.Type, Verdict>;
  parts: Map<ts.Type, readonly KnownPart[]>;
  trail: Trail;
}

const knowledgeOf = memoize<Context["factOf"], Map<string, Knowledge>>(() => new Map());

class Walk<MessageId extends string> {
  readonly faults: Fault<MessageId>[] = [];
  readonly opened = new Set<ts.Type>();
  isComplete = true;
  private readonly waiting = new Map<Place, Pending>();
  private readonly unknowns: (Unknown & { holder: ts.Type | undefined })[] = [];
  private readonly meetings: Meetings = new Map();
  private readonly keptMeetings: Meetings = new Map();
  /** For each rank of optionality, the places that are still to be opened. */
  private readonly queues: Meeting[][] = [[], [], []];
  /** The large unions that were visited, with the least optionality that each was visited under. */
  private readonly unions = new Map<ts.Type, number>();
  private expansions = 0;
  /** What is met in the part that is being visited, until there is something else to note of it. */
  private metInPart: Meeting[] | undefined;

  constructor(
    private readonly checker: Checker,
    private readonly inspector: Inspector<MessageId>,
    private readonly known: Knowledge,
  ) {}

  /** What is certain goes first, and breadth first, so that the first fault is the surest and has the shortest path. */
  run(root: ts.Type): Verdict<MessageId> {
    this.visit(placeFor({ type: root }));
    for (const queue of this.queues) for (const { place, parts } of queue) this.open(place, parts);
    const faults = this.faults.sort((a, b) => rankOf(a.optionality) - rankOf(b.optionality));
    return {
      faults,
      pending: [...this.waiting.values()],
      unknown: this.unknowns.find(({ cause }) => cause === "limit") ?? this.unknowns[0],
    };
  }

  /** Records the opened types as having no fault, so that no later walk opens them. */
  markClean(): void {
    for (const type of this.opened) {
      this.known.clean.set(type, undefined);
      this.known.parts.delete(type);
    }
    const causes = new Map(
      this.unknowns.flatMap(({ holder, cause }) => (holder ? [[holder, cause] as const] : [])),
    );
    for (const [type, cause] of causes) {
      if (this.opened.has(type)) this.known.clean.set(type, { cause, path: [] });
      for (const { parent } of this.meetings.get(type) ?? [])
        if (parent) remember(causes, parent.type, () => cause);
    }
  }

  private skip(place: Place, cause: Unknown["cause"], type?: ts.Type): void {
    this.metInPart = undefined;
    // Only the first is ever shown.
    const path = this.unknowns.length === 0 || cause === "limit" ? pathTo(place) : [];
    this.unknowns.push({ cause, type, path, holder: place.parent?.type });
  }

  private open(place: Place, parts: () => readonly Part[]): void {
    const { type } = place;
    if (this.opened.has(type)) return;
    spend();
    const expands = !this.checker.isArrayType(type) && isExpanding(place);
    const isTooFar =
      place.depth >= LIMITS.depth ||
      (expands && (++this.expansions > LIMITS.expansions || onlyRepeats(this.checker, place)));
    if (isTooFar && this.isComplete) this.skip(place, "limit");
    this.isComplete &&= !isTooFar;
    if (isTooFar) return;

    this.opened.add(type);
    const list = (): KnownPart[] =>
      parts()
        .filter((part) => !(this.inspector.skipsJsonPrimitives && isJsonPrimitivePart(part)))
        .map((part) => ({ part, meetings: [] }));
    // With no step of its own, a place is judged by what stands above it.
    for (const part of place.step && !expands ? remember(this.known.parts, type, list) : list())
      this.visitPart(part, place);
  }

  private visitPart({ part, meetings }: KnownPart, holder: Place): void {
    const rank = rankOf(holder.optionality);
    const known = meetings[rank];
    this.metInPart = known || !part.step ? undefined : [];
    if (known) for (const { place, parts } of known) this.meet(placeFor(place, holder), parts);
    else this.visit(placeFor(part, holder));
    meetings[rank] ??= this.metInPart;
  }

  private isSkipped(place: Place): boolean {
    const { type } = place;
    const isUntyped = this.inspector.seesEverything ? isUnresolved(this.checker, type) : isAnyOrUnknown(type);
    if (isUntyped) this.skip(place, causeOfUntyped(this.checker, type), type);
    return isUntyped;
  }

  private visit(place: Place): void {
    const { type } = place;
    if (this.isSkipped(place) || this.inspector.trusts?.(type)) return;
    if (this.inspector.skipsOptional && rankOf(place.optionality) >= rankOf(this.inspector.skipsOptional)) {
      this.skip(place, "not-asked");
      return;
    }
    if (type.isUnion() && !(type.flags & ts.TypeFlags.Boolean)) this.visitUnion(place, type);
    else if (dependsOnParameter(this.checker, type)) this.visitGeneric(place);
    else if (!(type.flags & ts.TypeFlags.Never)) this.inspect(place);
  }

  private visitUnion(place: Place, union: ts.UnionType): void {
    if (union.types.length > SMALL_UNION) {
      this.metInPart = undefined;
      if ((this.unions.get(union) ?? Infinity) <= rankOf(place.optionality)) return;
      this.unions.set(union, rankOf(place.optionality));
    }
    const constituents = constituentsOf(this.checker, union);
    const optionalityOf = optionalityOfConstituents(this.checker, union, place.member);
    const isAlwaysFaulty =
      constituents.length <= SMALL_UNION &&
      constituents.every(
        (type) =>
          !dependsOnParameter(this.checker, type) &&
          this.inspector.inspect(constituentPlaceOf(place, type, place.optionality)).fault,
      );
    const primitivesSeen = new Set<string | undefined>();
    for (const type of constituents) {
      const primitive = this.inspector.seesEverything ? undefined : primitiveOf(type);
      if (primitive === undefined || !primitivesSeen.has(primitive))
        this.visit(
          constituentPlaceOf(
            place,
            type,
            isAlwaysFaulty ? place.optionality : moreOptional(place.optionality, optionalityOf(type)),
          ),
        );
      primitivesSeen.add(primitive);
    }
  }

  private visitGeneric(place: Place): void {
    this.metInPart = undefined;
    const open = openParameterOf(this.checker, place.type) ?? spreadParameterOf(this.checker, place.type);

    const standIn = { ...place, type: this.checker.getUnknownType() };
    if (open) this.waiting.set(standIn, { ...open, path: pathTo(place) });
    for (const type of knownTypesOf(this.checker, place.type))
      this.inspect({ ...place, type, parent: standIn, step: undefined });
  }

  private inspect(place: Place): void {
    const { type } = place;
    if (this.isSkipped(place)) return;
    const { fault, parts } = this.inspector.inspect(place);
    if (fault) this.record(place, fault);
    if (!fault && !parts && !primitiveOf(type) && isShapeless(this.checker, type))
      this.skip(place, "any", type);
    if (parts) this.meet(place, parts);
  }

  private meet(place: Place, parts: Meeting["parts"]): void {
    const { type } = place;
    this.metInPart?.push({ place: placeFor(place), parts });
    append(this.meetings, type, place);
    if (this.known.clean.has(type)) {
      const inner = this.known.clean.get(type);
      if (inner) this.skip(place, inner.cause);
    } else if (!this.opened.has(type)) this.queues[rankOf(place.optionality)]?.push({ place, parts });
  }

  /** A verdict is kept for as long as the checker. So it takes just the meetings on its way, and not the whole walk. */
  private meetingsAbove(place: Place): Meetings {
    for (let above = place.parent; above; above = above.parent)
      this.keptMeetings.set(
        above.type,
        remember(this.meetings, above.type, () => []),
      );
    return this.keptMeetings;
  }

  private record(place: Place, fault: NonNullable<Inspection<MessageId>["fault"]>): void {
    this.metInPart = undefined;
    this.faults.push({
      ...fault,
      type: place.type,
      path: pathTo(place),
      optionality: place.optionality,
      member: memberAbove(place),
      otherPaths: otherPathsTo.bind(undefined, place, this.meetingsAbove(place)),
    });

    // A parameter whose constraint already fails is reported here, not again where it is filled.
    for (let at = fault.reasons ? undefined : place.parent; at; at = at.parent) this.waiting.delete(at);
  }
}

/** Judges a type and all that it holds, visiting each type once. */
export function walkDeeply<MessageId extends string>(
  context: Context,
  root: ts.Type,
  inspector: Inspector<MessageId>,
): Verdict<MessageId> {
  const blank = (): Knowledge => ({
    clean: new Map(),
    verdicts: new Map(),
    parts: new Map(),
    trail: new Trail(),
  });
  const { cacheKey } = inspector;
  const known = cacheKey === undefined ? blank() : remember(knowledgeOf(context.factOf), cacheKey, blank);
  return remember(known.verdicts, root, () => {
    const walk = new Walk(context.checker, inspector, known);
    const verdict = known.trail.during(() => walk.run(root));
    if (walk.isComplete && verdict.faults.length + verdict.pending.length === 0) walk.markClean();
    return verdict;
  }) as Verdict<MessageId>;
}
