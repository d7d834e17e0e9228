import type { OneOrMore } from "../collections.js";
import type { Path } from "../compiler/paths.js";
import { hasOwnMember } from "../compiler/symbols.js";
import { isAnyOrUnknown, primitiveOf } from "../compiler/types.js";
import type { Checker, ts } from "../compiler/typescript.js";
import { Constraint, type Use } from "./constraint.js";
import { NAMES } from "./fields.js";
import { fitsMember, isNamePattern, memberNamesOf } from "./member-names.js";
import { type FilledSlot, isSpelledOut } from "./slots.js";
import { judgeConstituents } from "./verdicts/constituents.js";
import { type Context, type Fault, faultsOfMembers, HOLDS, type Verdict } from "./verdicts/verdict.js";

interface Settings {
  /** Members that it must have, other than by inheriting them from `Object`. */
  has?: OneOrMore<string>;
}

function hasMember(checker: Checker, type: ts.Type, wanted: string): boolean {
  const names = isNamePattern(wanted)
    ? checker
        .getApparentType(type)
        .getProperties()
        .map((each) => each.getName())
        .filter((name) => fitsMember(name, wanted))
    : [wanted];
  return names.some((name) => hasOwnMember(checker, type, name));
}

export class RequiredMembers extends Constraint<"missingMember"> {
  static readonly fields = { has: NAMES };

  static read({ has }: Settings): RequiredMembers | undefined {
    const names = memberNamesOf(has).map((name) => name.replace(/\(\)$/, ""));
    return has === undefined ? undefined : new RequiredMembers(names);
  }

  readonly key = "has";
  override readonly needsValue = true;

  constructor(
    override readonly memberNames: readonly string[],
    private readonly rejectsAny = false,
  ) {
    super();
  }

  protected override on(_context: Context, _use: Use, filled: FilledSlot): RequiredMembers {
    return new RequiredMembers(this.memberNames, isSpelledOut(filled));
  }

  judge({ checker }: Context, type: ts.Type): Verdict<"missingMember"> {
    const judge = (constituent: ts.Type): Verdict<"missingMember"> => {
      const isUnknown =
        isAnyOrUnknown(constituent) && !(this.rejectsAny && constituent === checker.getAnyType());
      const missing = isUnknown
        ? []
        : this.memberNames.filter((name) => !hasMember(checker, constituent, name));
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
