import { type OneOrMore, toList } from "../collections.js";
import type { ts } from "../compiler.js";
import { hasOwnMember } from "../program/symbols.js";
import { isTop, primitiveOf } from "../program/types.js";
import { judgeMembers } from "../verdicts/members.js";
import { type Context, fails, SILENT, type Verdict } from "../verdicts/verdict.js";
import { Constraint, type Use } from "./constraint.js";
import { NAMES } from "./fields.js";
import { type FilledSlot, isSpelledOut } from "./slots.js";

interface Settings {
  /** Members that it must have, other than by inheriting them from `Object`. */
  has?: OneOrMore<string>;
}

export class RequiredMembers extends Constraint<"missingMember"> {
  static readonly fields = { has: NAMES };

  static read({ has }: Settings): RequiredMembers | undefined {
    const names = toList(has)
      .flatMap((each) => each.split(/\s*,\s*/))
      .map((name) => name.replace(/\(\)$/, ""));
    return has === undefined ? undefined : new RequiredMembers(names);
  }

  readonly key = "has";

  constructor(
    private readonly names: readonly string[],
    private readonly rejectsAny = false,
  ) {
    super();
  }

  protected override on(_context: Context, _use: Use, filled: FilledSlot): RequiredMembers {
    return new RequiredMembers(this.names, isSpelledOut(filled));
  }

  judge({ checker }: Context, type: ts.Type): Verdict<"missingMember"> {
    const judge = (member: ts.Type): Verdict<"missingMember"> => {
      const isUnknown = isTop(member) && !(this.rejectsAny && member === checker.getAnyType());
      const missing = isUnknown ? undefined : this.names.find((name) => !hasOwnMember(checker, member, name));
      return missing === undefined ? SILENT : fails(member, "missingMember", missing);
    };
    return judgeMembers(checker, type, judge, (bound) => primitiveOf(bound) !== undefined);
  }
}
