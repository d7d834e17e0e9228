import type ts from "typescript";
import { isSameType, isUnresolved, membersOf } from "../program/types.js";
import { elementsOfPack, openParameterOf, waitFor } from "../verdicts/members.js";
import { combine, type Context, fails, SILENT, type Verdict } from "../verdicts/verdict.js";
import { Constraint } from "./constraint.js";
import { FLAG } from "./fields.js";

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
      membersOf(checker, pack).map((member) => {
        const types = elementsOfPack(checker, member)?.map((element) => element.type);
        if (!types) return waitFor(openParameterOf(checker, member), true);
        const repeated = types.find(
          (type, index) =>
            types.findIndex((other) => isSameType(checker, type, other)) < index &&
            !isUnresolved(checker, type),
        );
        return repeated ? fails(repeated, "duplicate") : SILENT;
      }),
    );
  }
}
