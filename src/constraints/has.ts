import { type OneOrMore, toList } from "../collections.js";
import type { Path } from "../compiler/paths.js";
import { hasOwnMember } from "../compiler/symbols.js";
import { isAnyOrUnknown, primitiveOf } from "../compiler/types.js";
import type { ts } from "../compiler/typescript.js";
import { Constraint, type Use } from "./constraint.js";
import { NAMES } from "./fields.js";
import { type FilledSlot, isSpelledOut } from "./slots.js";
import { judgeConstituents } from "./verdicts/constituents.js";
import { type Context, type Fault, faultsOfMembers, HOLDS, type Verdict } from "./verdicts/verdict.js";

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
    const judge = (constituent: ts.Type): Verdict<"missingMember"> => {
      const isUnknown =
        isAnyOrUnknown(constituent) && !(this.rejectsAny && constituent === checker.getAnyType());
      const missing = isUnknown ? [] : this.names.filter((name) => !hasOwnMember(checker, constituent, name));
      const fault = { messageId: "missingMember" as const, type: constituent, path: [], detail: missing[0] };
      const standsFor = (path: Path): Fault[] => faultsOfMembers(fault, path, missing);
      return missing.length === 0 ? HOLDS : { ...HOLDS, faults: [{ ...fault, standsFor }] };
    };
    return judgeConstituents(
      checker,
      type,
      judge,
      (baseConstraint) => primitiveOf(baseConstraint) !== undefined,
    );
  }
}
