import type { OneOrMore } from "../collections.js";
import type { Specifier } from "../compiler/specifier.js";
import { isAnyOrUnknown, primitiveOf } from "../compiler/types.js";
import type { ts } from "../compiler/typescript.js";
import { Constraint, patternScopeOf, type Use } from "./constraint.js";
import { PATTERNS } from "./fields.js";
import { isUndecided, type Matcher, matches } from "./patterns/match.js";
import { patternsOf } from "./patterns/parse.js";
import type { Alternatives } from "./patterns/pattern.js";
import { matchersFor } from "./patterns/resolve.js";
import { type FilledSlot, isSpelledOut } from "./slots.js";
import { judgeConstituents } from "./verdicts/constituents.js";
import { type Context, fails, HOLDS, type Verdict } from "./verdicts/verdict.js";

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
    const derives = (constituent: ts.Type): boolean =>
      isAnyOrUnknown(constituent)
        ? !this.rejectsAny || constituent !== checker.getAnyType()
        : (this.bases?.some((base) => isUndecided(base) || matches(checker, constituent, base)) ?? true);
    return judgeConstituents(
      checker,
      type,
      (constituent) => (derives(constituent) ? HOLDS : fails(constituent, "notDerived")),
      (baseConstraint) => primitiveOf(baseConstraint) !== undefined,
    );
  }
}
