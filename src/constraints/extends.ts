import type { OneOrMore } from "../collections.js";
import type { ts } from "../compiler.js";
import { isUndecided, type Matcher, matches } from "../patterns/match.js";
import { patternsOf } from "../patterns/parse.js";
import type { Alternatives } from "../patterns/pattern.js";
import { matchersFor } from "../patterns/resolve.js";
import type { Specifier } from "../program/specifier.js";
import { isTop, primitiveOf } from "../program/types.js";
import { judgeMembers } from "../verdicts/members.js";
import { type Context, fails, SILENT, type Verdict } from "../verdicts/verdict.js";
import { Constraint, patternScopeOf, type Use } from "./constraint.js";
import { PATTERNS } from "./fields.js";
import { type FilledSlot, isSpelledOut } from "./slots.js";

interface Settings {
  /** One of these must be a declared base. The same shape is not enough. */
  extends?: OneOrMore<Specifier>;
}

export class DeclaredBase extends Constraint<"notDerived"> {
  static readonly fields = { extends: PATTERNS };

  static read(settings: Settings): DeclaredBase | undefined {
    const bases = patternsOf(settings.extends);
    return bases.length > 0 ? new DeclaredBase({ extends: bases }) : undefined;
  }

  readonly key = "extends";

  constructor(
    override readonly patterns: { extends: Alternatives },
    private readonly bases?: readonly Matcher[],
    private readonly rejectsAny = false,
  ) {
    super();
  }

  protected override on(context: Context, use: Use, filled: FilledSlot): DeclaredBase {
    const bases = this.bases ?? matchersFor(patternScopeOf(context, use), this.patterns.extends);
    return new DeclaredBase(this.patterns, bases, isSpelledOut(filled));
  }

  judge({ checker }: Context, type: ts.Type): Verdict<"notDerived"> {
    const derives = (member: ts.Type): boolean =>
      isTop(member)
        ? !this.rejectsAny || member !== checker.getAnyType()
        : (this.bases?.some((base) => isUndecided(base) || matches(checker, member, base)) ?? true);
    return judgeMembers(
      checker,
      type,
      (member) => (derives(member) ? SILENT : fails(member, "notDerived")),
      (bound) => primitiveOf(bound) !== undefined,
    );
  }
}
