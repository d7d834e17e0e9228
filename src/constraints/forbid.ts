import type { OneOrMore } from "../collections.js";
import type { Specifier } from "../compiler/specifier.js";
import type { ts } from "../compiler/typescript.js";
import { code } from "../wording.js";
import { Constraint, type Use } from "./constraint.js";
import type { Field, TypePattern } from "./fields.js";
import { type Matcher, matches } from "./patterns/match.js";
import { parsePatterns, PatternError, patternsOf } from "./patterns/parse.js";
import type { Alternatives, Pattern } from "./patterns/pattern.js";
import { matchersFor } from "./patterns/resolve.js";
import { oneOrMore, parsedBy, specifierOf } from "./schemas.js";
import { type Context, fails, HOLDS, type Verdict } from "./verdicts/verdict.js";

/** The containers whose instances a pattern describes. */
function containersOf(pattern: Pattern): Specifier[] {
  // A mapped type is a site of `Record`, and may spell out `Partial<Record<…>>`.
  const isOverRecord = /^(Partial|Readonly)\s*<.*\bRecord\s*</.test(pattern.text);
  if (pattern.kind === "name")
    return [pattern.specifier, ...(isOverRecord ? [{ from: "lib", name: "Record" } as const] : [])];
  if (pattern.kind === "array") return [{ from: "lib", name: "Array" }];
  throw new PatternError(
    `names no container in ${code(pattern.text)}. Use "deny", with the "container" that must not hold it.`,
  );
}

const FORBIDDEN: Field = {
  schema: oneOrMore(specifierOf(parsedBy((text) => parsePatterns(text).flatMap(containersOf)))),
  spelling: "none",
};

interface Settings {
  /** Instantiations that may not be written or made anywhere. It stands in place of `container`. */
  forbid?: OneOrMore<TypePattern>;
}

export class Forbidden extends Constraint<"forbidden"> {
  static readonly fields = { forbid: FORBIDDEN };

  static read({ forbid }: Settings): Forbidden | undefined {
    return forbid === undefined ? undefined : new Forbidden({ forbid: patternsOf(forbid) });
  }

  readonly key = "forbid";
  override readonly containers: readonly Specifier[];

  constructor(
    override readonly patterns: { forbid: Alternatives },
    private readonly forbidden: readonly Matcher[] = [],
  ) {
    super();
    this.containers = patterns.forbid.flatMap(containersOf);
  }

  protected override on({ checker, program }: Context, { requirement: { container } }: Use): Forbidden {
    return new Forbidden(this.patterns, matchersFor({ checker, program, container }, this.patterns.forbid));
  }

  judge({ checker }: Context, type: ts.Type): Verdict<"forbidden"> {
    const matched = this.forbidden.find((matcher) => matches(checker, type, matcher));
    return matched ? fails(type, "forbidden", matched.text) : HOLDS;
  }
}
