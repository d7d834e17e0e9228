import { LIMITS, spend } from "../budget.js";
import { memoize, remember } from "../collections.js";
import { ts, tsutils } from "../compiler.js";
import { boundOf, isTop, isUnresolved, membersOf, primitiveOf } from "../program/types.js";
import { doubtsOfArms, graver, rankOf } from "./doubt.js";
import { dependsOnParameter, openParameterOf } from "./members.js";
import { isScalar, type Part } from "./parts.js";
import { armOf, isExpanding, memberAbove, pathTo, type Place, placeFor } from "./place.js";
import type { Context, Doubt, Fault, Pending, Verdict } from "./verdict.js";

/** A union this small is opened wherever it stands, so that each `Set | undefined` counts as a fault. */
const SMALL_UNION = 8;

export interface Inspection<MessageId extends string> {
  fault?: Omit<Fault<MessageId>, "path" | "type">;
  /** Called once for each type, however many paths lead to it. */
  parts?: () => readonly Part[];
}

export interface Inspector<MessageId extends string> {
  /** Walks with the same key share what they learn. One with none learns alone. */
  cacheKey: string | undefined;
  /** Whether it is also shown `any`, `unknown`, and each literal of a union. */
  seesEverything?: boolean;

  /** What is in this doubt, or in a graver one, is passed over. */
  passesOver?: Doubt;
  /** Whether a part that is text, a number, a flag or `null`, or may be left out, needs no inspection. */
  passesScalars?: boolean;

  /** Sees no unions and no generic types. */
  inspect(place: Place): Inspection<MessageId>;
  /** Whether a union or its alias is to be taken on trust. */
  trusts?(type: ts.Type): boolean;
}

interface Knowledge {
  /** Types with nothing wrong at any depth. Only a whole walk adds to it, so a cycle cannot mislead. */
  clean: Set<ts.Type>;
  verdicts: Map<ts.Type, Verdict>;
}

const knowledgeOf = memoize<Context, Map<string, Knowledge>>(() => new Map());

class Walk<MessageId extends string> {
  readonly faults: Fault<MessageId>[] = [];
  readonly opened = new Set<ts.Type>();
  isComplete = true;
  private readonly waiting = new Map<Place, Pending>();
  isPartial = false;
  /** For each rank of doubt, the places that are still to be opened. */
  private readonly queues: { place: Place; parts: () => readonly Part[] }[][] = [[], [], []];
  /** The large unions that were visited, with the least doubt that each was visited under. */
  private readonly unions = new Map<ts.Type, number>();
  private expansions = 0;

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly inspector: Inspector<MessageId>,
    private readonly clean: ReadonlySet<ts.Type>,
  ) {}

  /** What is certain goes first, and breadth first, so that the first fault is the surest and has the shortest path. */
  run(root: ts.Type): Verdict<MessageId> {
    this.visit(placeFor({ type: root }));
    for (const queue of this.queues) for (const { place, parts } of queue) this.open(place, parts);
    const faults = this.faults.sort((a, b) => rankOf(a.doubt) - rankOf(b.doubt));
    return {
      faults,
      pending: [...this.waiting.values()],
      isPartial: this.isPartial,
      interruption: this.isComplete ? undefined : "limit",
    };
  }

  private open(place: Place, parts: () => readonly Part[]): void {
    const { type } = place;
    if (this.opened.has(type)) return;
    spend();
    const isTooFar =
      place.depth >= LIMITS.depth ||
      (!this.checker.isArrayType(type) && isExpanding(place) && ++this.expansions > LIMITS.expansions);
    this.isComplete &&= !isTooFar;
    if (isTooFar) return;

    this.opened.add(type);
    for (const part of parts())
      if (!(this.inspector.passesScalars && isScalar(part))) this.visit(placeFor(part, place));
  }

  private isHidden(type: ts.Type): boolean {
    return this.inspector.seesEverything ? isUnresolved(this.checker, type) : isTop(type);
  }

  private visit(place: Place): void {
    const { type } = place;
    if (this.isHidden(type) || this.inspector.trusts?.(type)) return;
    if (this.inspector.passesOver && rankOf(place.doubt) >= rankOf(this.inspector.passesOver)) {
      this.isPartial = true;
      return;
    }
    if (type.isUnion() && !(type.flags & ts.TypeFlags.Boolean)) this.visitUnion(place, type);
    else if (dependsOnParameter(this.checker, type)) this.visitGeneric(place);
    else if (!(type.flags & ts.TypeFlags.Never)) this.inspect(place);
  }

  private visitUnion(place: Place, union: ts.UnionType): void {
    if (union.types.length > SMALL_UNION) {
      if ((this.unions.get(union) ?? Infinity) <= rankOf(place.doubt)) return;
      this.unions.set(union, rankOf(place.doubt));
    }
    const arms = membersOf(this.checker, union);
    const doubtOf = doubtsOfArms(this.checker, union, place.member);
    const isAlwaysFaulty =
      arms.length <= SMALL_UNION &&
      arms.every(
        (type) =>
          !dependsOnParameter(this.checker, type) &&
          this.inspector.inspect(armOf(place, type, place.doubt)).fault,
      );
    const primitivesSeen = new Set<string | undefined>();
    for (const type of arms) {
      const primitive = this.inspector.seesEverything ? undefined : primitiveOf(type);
      if (primitive === undefined || !primitivesSeen.has(primitive))
        this.visit(armOf(place, type, isAlwaysFaulty ? place.doubt : graver(place.doubt, doubtOf(type))));
      primitivesSeen.add(primitive);
    }
  }

  private visitGeneric(place: Place): void {
    const open = openParameterOf(this.checker, place.type) ?? this.spreadParameterOf(place);

    const standIn = { ...place, type: this.checker.getUnknownType() };
    if (open) this.waiting.set(standIn, { ...open, path: pathTo(place) });
    // In `T & { tags: string[] }`, from a spread, the constraint of `T` may be what was replaced.
    const isMerged = place.type.isIntersection() && !openParameterOf(this.checker, place.type);
    const known = isMerged
      ? tsutils.intersectionConstituents(place.type).filter((part) => !dependsOnParameter(this.checker, part))
      : [boundOf(this.checker, place.type)];
    for (const type of known) {
      if (!type.isUnion() && !isTop(type) && !dependsOnParameter(this.checker, type)) {
        this.inspect({ ...place, type, parent: standIn, step: undefined });
      }
    }
  }

  /** The `T` of `{ ...value, added: 1 }`, unless what is added replaces a member that `T` is known to have. */
  private spreadParameterOf({ type }: Place): ReturnType<typeof openParameterOf> {
    const parts = tsutils.intersectionConstituents(type);
    const [parameter, ...others] = parts.filter((part) => dependsOnParameter(this.checker, part));
    if (!parameter || parameter === type || others.length > 0) return undefined;
    const bound = boundOf(this.checker, parameter);
    const onlyAdds = (part: ts.Type): boolean =>
      ((part.getSymbol()?.flags ?? 0) & ts.SymbolFlags.ObjectLiteral) !== 0 &&
      part.getProperties().every((member) => !bound.getProperty(member.getName()));
    return parts.every((part) => part === parameter || onlyAdds(part))
      ? openParameterOf(this.checker, parameter)
      : undefined;
  }

  private inspect(place: Place): void {
    const { type } = place;
    if (this.isHidden(type)) return;
    const { fault, parts } = this.inspector.inspect(place);
    if (fault) this.record(place, fault);
    if (parts && !this.opened.has(type) && !this.clean.has(type))
      this.queues[rankOf(place.doubt)]?.push({ place, parts });
  }

  private record(place: Place, fault: NonNullable<Inspection<MessageId>["fault"]>): void {
    this.faults.push({
      ...fault,
      type: place.type,
      path: pathTo(place),
      doubt: place.doubt,
      member: memberAbove(place),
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
  const blank = (): Knowledge => ({ clean: new Set(), verdicts: new Map() });
  const { cacheKey } = inspector;
  const { clean, verdicts } =
    cacheKey === undefined ? blank() : remember(knowledgeOf(context), cacheKey, blank);
  return remember(verdicts, root, () => {
    const walk = new Walk(context.checker, inspector, clean);
    const verdict = walk.run(root);
    if (walk.isComplete && !walk.isPartial && verdict.faults.length + verdict.pending.length === 0) {
      for (const type of walk.opened) clean.add(type);
    }
    return verdict;
  }) as Verdict<MessageId>;
}
