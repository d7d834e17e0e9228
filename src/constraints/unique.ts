import { spend } from "../budget.js";
import { append } from "../collections.js";
import { constituentsOf, isSameType } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import { Constraint } from "./constraint.js";
import { FLAG } from "./fields.js";
import { elementsOfPack, openParameterOf, waitFor } from "./verdicts/constituents.js";
import { combine, type Context, fails, HOLDS, type Verdict } from "./verdicts/verdict.js";

/** The places where a type stands for the second time. Only types that are printed alike are compared. */
export function repeatedIndexesIn(checker: Checker, types: readonly ts.Type[]): number[] {
  const byText = new Map<string, ts.Type[]>();
  return types.flatMap((type, index) => {
    const text = checker.typeToString(type, undefined, ts.TypeFormatFlags.InTypeAlias);
    const isRepeated = byText.get(text)?.some((other) => {
      spend();
      return isSameType(checker, type, other);
    });
    if (!isRepeated) append(byText, text, type);
    return isRepeated ? index : [];
  });
}

interface Settings {
  /** No type may stand twice in a pack. */
  unique?: boolean;
}

export class Unique extends Constraint<"duplicate"> {
  static readonly fields = { unique: FLAG };

  static read({ unique }: Settings): Unique | undefined {
    return unique ? new Unique() : undefined;
  }

  readonly key = "unique";
  override readonly needsWhole = true;

  judge(context: Context, type: ts.Type): Verdict<"duplicate"> {
    return context.checker.isTupleType(type)
      ? this.judgePack(context, type)
      : waitFor(openParameterOf(context.checker, type));
  }

  override judgePack({ checker }: Context, pack: ts.Type): Verdict<"duplicate"> {
    return combine(
      constituentsOf(checker, pack).map((constituent) => {
        const types = elementsOfPack(checker, constituent)?.map((element) => element.type);
        if (!types) return waitFor(openParameterOf(checker, constituent), true);
        const [index = -1] = repeatedIndexesIn(checker, types);
        const repeated = types[index];
        return repeated ? fails(repeated, "duplicate") : HOLDS;
      }),
    );
  }
}
