import type { OneOrMore } from "../../collections.js";
import type { Path } from "../../compiler/paths.js";
import type { Project } from "../../compiler/project.js";
import { isShapeless } from "../../compiler/types.js";
import type { ts } from "../../compiler/typescript.js";
import type { Graph } from "../../flow/graph.js";
import { type ConstrainedSlot, Constraint, type Use } from "../constraint.js";
import { choice, FLAG, SLOTS } from "../fields.js";
import { type FilledSlot, isSpelledOut, parseSlots, type Slot, valueOf } from "../slots.js";
import type { Context, Fault, Optionality, Verdict } from "../verdicts/verdict.js";
import { ENCODERS, type Encoders, isEncoded } from "./encoders.js";
import { listedKeys, mayTransfer, promisedBy } from "./escapes.js";
import { type PlainMessageId, type Receiver, RECEIVERS } from "./inspected-type.js";
import { type Boundary, judgePlain } from "./judge.js";
import { type Base, PROFILE, type ProfileSettings, readProfile } from "./profile.js";

/** One value at a built-in boundary. */
export interface BoundaryValue extends Project {
  graph: Graph;
  /** The call or type reference. */
  node: ts.Node;
  type: ts.Type;
  /** The expression that is judged, if there is one. */
  value: ts.Expression | undefined;
}

export interface Adjustment extends Partial<Boundary> {
  exempt?: boolean;
  /** A better place for the report. */
  at?: ts.Node;
}

export type Adjust = (boundaryValue: BoundaryValue) => Adjustment | undefined;

interface Settings {
  /** The kind of plain data that it must be. */
  plain?: Base | ProfileSettings | false;
  /** With `plain`: what the other side counts on. The default is `"exact"`. */
  receiver?: Receiver;
  /** With `plain`: the parameter that takes a JSON replacer. */
  replacer?: OneOrMore<string>;
  /** With `plain`: the parameter that takes a transfer list. */
  transfer?: OneOrMore<string>;
  /** With `plain`: where the project lists functions that encode its own classes. */
  encoders?: Encoders;
  /** With `plain`: whether the value is only the first that a store holds, so that its type counts and not where it comes from. */
  initial?: boolean;
}

export class PlainData extends Constraint<PlainMessageId> {
  static readonly fields = {
    plain: PROFILE,
    receiver: choice(RECEIVERS),
    replacer: SLOTS,
    transfer: SLOTS,
    encoders: ENCODERS,
    initial: FLAG,
  };

  static read(settings: Settings): PlainData | undefined {
    const {
      plain,
      receiver = "exact",
      replacer,
      transfer,
      encoders,
      initial,
      adjust,
      skipsOptional,
    }: Settings & { adjust?: Adjust; skipsOptional?: Optionality } = settings;
    if (!plain) return undefined;
    return new PlainData(
      { profile: readProfile(plain), receiver, skipsOptional },
      { replacer: parseSlots(replacer), transfer: parseSlots(transfer) },
      { adjust, encoders, initial },
    );
  }

  readonly key = "plain";
  override readonly rule = "require-plain-data";
  override readonly isDeep = true;

  constructor(
    readonly boundary: Boundary,
    override readonly helperSlots: { replacer: readonly Slot[]; transfer: readonly Slot[] } = {
      replacer: [],
      transfer: [],
    },
    private readonly library: Pick<Settings, "encoders" | "initial"> & { adjust?: Adjust } = {},
  ) {
    super();
  }

  judge(context: Context, type: ts.Type): Verdict<PlainMessageId> {
    return judgePlain(context, type, this.boundary);
  }

  override at(context: Context, use: Use): ConstrainedSlot[] {
    const { checker, program, graph } = context;
    const { adjust, encoders, initial } = this.library;
    const replacers = use.given(this.helperSlots.replacer);
    const onlyKeys = replacers?.[0] ? listedKeys(graph, replacers[0]) : this.boundary.onlyKeys;
    if (!replacers || (replacers.length > 0 && !onlyKeys)) return [];
    return use.fill().flatMap((filled) => {
      const boundaryValue = {
        checker,
        program,
        graph,
        node: use.node,
        type: filled.type,
        value: valueOf(filled),
      };
      const { exempt, at, excuses = this.boundary.excuses, ...adjustment } = adjust?.(boundaryValue) ?? {};
      if (exempt) return [];
      const isTransferred = (fault: Fault): boolean =>
        fault.messageId === "untransferred" &&
        (use.given(this.helperSlots.transfer)?.some((list) => mayTransfer(graph, list, filled, fault)) ??
          true);
      const { profile, receiver, within } = this.boundary;
      const constraint = new PlainData({
        ...this.boundary,
        onlyKeys,
        promised: receiver === "typed" && !within ? promisedBy(checker, filled) : undefined,

        rejectsAny: profile.base === "pod" && isSpelledOut(filled),
        ...adjustment,
        excuses: (fault) =>
          isTransferred(fault) ||
          (encoders !== undefined && isEncoded(graph, encoders, fault.type)) ||
          (excuses?.(fault) ?? false),
      });
      const isHere = !filled.written && at?.getSourceFile() === use.node.getSourceFile();
      return {
        ...filled,
        node: isHere ? at : filled.node,
        origin: initial ? undefined : filled.origin,
        constraint,
      };
    });
  }

  override exhaustively(): PlainData {
    return new PlainData({ ...this.boundary, skipsOptional: undefined });
  }

  override passedOn({ checker }: Context, { type }: FilledSlot, within: Path): PlainData {
    const { promised, receiver } = this.boundary;
    const keepsPromise =
      receiver !== "typed" ||
      !promised ||
      (!isShapeless(checker, promised) && checker.isTypeAssignableTo(type, promised));
    return new PlainData({
      ...this.boundary,
      promised: undefined,
      receiver: keepsPromise ? receiver : "untyped",
      within: [...(this.boundary.within ?? []), ...within],
    });
  }

  override get rejectsProxies(): boolean {
    const { base, key } = this.boundary.profile;
    return base === "clone" && !key.includes('"function"');
  }

  override get variant(): string {
    return [this.key, this.boundary.profile.key, this.boundary.receiver].join();
  }
}
