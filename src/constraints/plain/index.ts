import type { OneOrMore } from "../../collections.js";
import type { ts } from "../../compiler.js";
import type { Path } from "../../program/paths.js";
import type { Project } from "../../program/project.js";
import { isShapeless } from "../../program/types.js";
import type { Context, Fault, Verdict } from "../../verdicts/verdict.js";
import { type ConstrainedSlot, Constraint, type Use } from "../constraint.js";
import { choice, SLOTS } from "../fields.js";
import { type FilledSlot, isSpelledOut, parseSlots, type Slot, valueOf } from "../slots.js";
import { listedKeys, mayTransfer, promisedBy } from "./escapes.js";
import { type Crossing, judgePlain } from "./judge.js";
import { type Base, PROFILE, type ProfileSettings, readProfile } from "./profile.js";
import { type PlainMessageId, type Receiver, RECEIVERS } from "./specimen.js";

/** One value at a built-in boundary. */
export interface Passage extends Project {
  /** The call or type reference. */
  node: ts.Node;
  type: ts.Type;
  /** The expression that is judged, if there is one. */
  value: ts.Expression | undefined;
}

export interface Adjustment extends Partial<Crossing> {
  exempt?: boolean;
  /** A better place for the report. */
  at?: ts.Node;
}

export type Adjust = (passage: Passage) => Adjustment | undefined;

interface Settings {
  /** The kind of plain data that it must be. */
  plain?: Base | ProfileSettings | false;
  /** With `plain`: what the other side counts on. The default is `"exact"`. */
  receiver?: Receiver;
  /** With `plain`: the parameter that takes a JSON replacer. */
  replacer?: OneOrMore<string>;
  /** With `plain`: the parameter that takes a transfer list. */
  transfer?: OneOrMore<string>;
}

export class PlainData extends Constraint<PlainMessageId> {
  static readonly fields = { plain: PROFILE, receiver: choice(RECEIVERS), replacer: SLOTS, transfer: SLOTS };

  static read(settings: Settings): PlainData | undefined {
    const {
      plain,
      receiver = "exact",
      replacer,
      transfer,
      adjust,
    }: Settings & { adjust?: Adjust } = settings;
    if (!plain) return undefined;
    return new PlainData(
      { profile: readProfile(plain), receiver },
      { replacer: parseSlots(replacer), transfer: parseSlots(transfer) },
      adjust,
    );
  }

  readonly key = "plain";
  override readonly rule = "require-plain-data";
  override readonly isDeep = true;

  constructor(
    readonly crossing: Crossing,
    override readonly helperSlots: { replacer: readonly Slot[]; transfer: readonly Slot[] } = {
      replacer: [],
      transfer: [],
    },
    private readonly adjust?: Adjust,
  ) {
    super();
  }

  judge(context: Context, type: ts.Type): Verdict<PlainMessageId> {
    return judgePlain(context, type, this.crossing);
  }

  override at(context: Context, use: Use): ConstrainedSlot[] {
    const { checker, program } = context;
    const replacers = use.given(this.helperSlots.replacer);
    const onlyKeys = replacers?.[0] ? listedKeys(checker, replacers[0]) : this.crossing.onlyKeys;
    if (!replacers || (replacers.length > 0 && !onlyKeys)) return [];
    return use.fill().flatMap((filled) => {
      const passage = { checker, program, node: use.node, type: filled.type, value: valueOf(filled) };
      const { exempt, at, excuses = this.crossing.excuses, ...adjustment } = this.adjust?.(passage) ?? {};
      if (exempt) return [];
      const isTransferred = (fault: Fault): boolean =>
        fault.messageId === "untransferred" &&
        (use.given(this.helperSlots.transfer)?.some((list) => mayTransfer(checker, list, filled, fault)) ??
          true);
      const { profile, receiver, within } = this.crossing;
      const constraint = new PlainData({
        ...this.crossing,
        onlyKeys,
        promised: receiver === "typed" && !within ? promisedBy(checker, filled) : undefined,
        passesOver: use.requirement.policy.isBuiltIn ? "library" : undefined,
        rejectsAny: profile.base === "pod" && !use.requirement.policy.isBuiltIn && isSpelledOut(filled),
        ...adjustment,
        excuses: (fault) => isTransferred(fault) || (excuses?.(fault) ?? false),
      });
      const isHere = !filled.written && at?.getSourceFile() === use.node.getSourceFile();
      return { ...filled, node: isHere ? at : filled.node, constraint };
    });
  }

  override exhaustively(): PlainData {
    return new PlainData({ ...this.crossing, passesOver: undefined });
  }

  override passedOn({ checker }: Context, { type }: FilledSlot, within: Path): PlainData {
    const { promised, receiver } = this.crossing;
    const keepsPromise =
      receiver !== "typed" ||
      !promised ||
      (!isShapeless(checker, promised) && checker.isTypeAssignableTo(type, promised));
    return new PlainData({
      ...this.crossing,
      promised: undefined,
      receiver: keepsPromise ? receiver : "untyped",
      within: [...(this.crossing.within ?? []), ...within],
    });
  }

  override get variant(): string {
    return [this.key, this.crossing.profile.key, this.crossing.receiver].join();
  }
}
