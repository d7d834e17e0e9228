import { isNever } from "../compiler/types.js";
import type { ts } from "../compiler/typescript.js";
import { Constraint } from "./constraint.js";
import { FLAG } from "./fields.js";
import { elementsOfPack, openParameterOf, waitFor } from "./verdicts/constituents.js";
import { type Context, fails, type Verdict } from "./verdicts/verdict.js";

interface Settings {
  /** No empty pack, and no `never`. */
  nonEmpty?: boolean;
}

export class NonEmpty extends Constraint<"empty"> {
  static readonly fields = { nonEmpty: FLAG };

  static read({ nonEmpty }: Settings): NonEmpty | undefined {
    return nonEmpty ? new NonEmpty() : undefined;
  }

  readonly key = "nonEmpty";
  override readonly needsWhole = true;

  judge({ checker }: Context, type: ts.Type): Verdict<"empty"> {
    return isNever(type) ? fails(type, "empty") : waitFor(openParameterOf(checker, type));
  }

  override judgePack({ checker }: Context, pack: ts.Type): Verdict<"empty"> {
    const elements = elementsOfPack(checker, pack);
    if (isNever(pack) || elements?.every((element) => isNever(element.type))) return fails(pack, "empty");
    const never = elements?.find((element) => isNever(element.type));
    return never ? fails(never.type, "empty") : waitFor(openParameterOf(checker, pack), true);
  }
}
