import { type OneOrMore, toList } from "../collections.js";
import { isStandardLibrary } from "../compiler/origin.js";
import { property, type Path } from "../compiler/paths.js";
import { familyOf } from "../compiler/platform.js";
import { fitsName } from "../compiler/specifier.js";
import { initializerOf } from "../compiler/symbols.js";
import { constituentsOf, isCallable, isShapeless, primitiveOf } from "../compiler/types.js";
import { type Checker, intersectionConstituents, ts } from "../compiler/typescript.js";
import { Constraint } from "./constraint.js";
import { NAMES } from "./fields.js";
import { deepPartsOf } from "./list.js";
import { walkDeeply } from "./verdicts/deep-walk.js";
import type { Part } from "./verdicts/parts.js";
import { ownDataParts } from "./verdicts/shape.js";
import { type Context, type Fault, faultsOfMembers, type Verdict } from "./verdicts/verdict.js";

interface Settings {
  /** Members that it must not have. `*` stands for any characters. */
  lacks?: OneOrMore<string>;
  deep?: boolean;
}

/** Beside the project's own members, those of a row that a library generates or maps. */
function partsToSearch(checker: Checker, type: ts.Type): Part[] {
  const isRow =
    !primitiveOf(type) &&
    !isCallable(type) &&
    !familyOf(checker, type) &&
    intersectionConstituents(type).every((each) => each.getSymbol()?.getName().startsWith("__"));
  return isRow ? ownDataParts(checker, type) : deepPartsOf(checker, type);
}

export class AbsentMembers extends Constraint<"unwantedMember"> {
  static readonly fields = { lacks: NAMES };

  static read({ lacks, deep = false }: Settings): AbsentMembers | undefined {
    const names = toList(lacks).flatMap((each) => each.split(/\s*,\s*/));
    return lacks === undefined ? undefined : new AbsentMembers(names, deep);
  }

  readonly key = "lacks";
  override readonly isMetByCheck = false;

  constructor(
    readonly names: readonly string[],
    override readonly isDeep: boolean,
  ) {
    super();
  }

  private unwantedIn(checker: Checker, type: ts.Type): string[] {
    const holdsData = (member: ts.Symbol): boolean =>
      !(member.flags & ts.SymbolFlags.Method) &&
      !member.getDeclarations()?.some((each) => isStandardLibrary(each.getSourceFile())) &&
      constituentsOf(checker, checker.getTypeOfSymbol(member)).some(
        (each) => primitiveOf(each) !== "undefined",
      ) &&
      // Without `strictNullChecks`, the type of `undefined` widens to `any`.
      toList(member.valueDeclaration).every(
        (each) => initializerOf(each)?.getText() !== "undefined" || !ts.isPropertyAssignment(each),
      );
    return (primitiveOf(type) ? [] : type.getProperties())
      .filter((member) => this.names.some((name) => fitsName(member.getName(), name)) && holdsData(member))
      .map((member) => member.getName());
  }

  override judgeMember(_context: Context, type: ts.Type, path: Path): Fault<"unwantedMember"> | undefined {
    const step = path.at(-1);
    const detail = step?.kind === "property" && primitiveOf(type) !== "undefined" ? step.name : undefined;
    return this.names.some((name) => fitsName(detail, name))
      ? { messageId: "unwantedMember", type, path, detail }
      : undefined;
  }

  judge(context: Context, root: ts.Type): Verdict<"unwantedMember"> {
    const { checker } = context;
    const verdict = walkDeeply<"unwantedMember">(context, root, {
      cacheKey: [this.key, this.isDeep, ...this.names].join(),
      skipsJsonPrimitives: true,
      inspect: ({ type }) => {
        const [detail] = this.unwantedIn(checker, type);
        return {
          fault: detail === undefined ? undefined : { messageId: "unwantedMember", detail },
          parts:
            this.isDeep && !primitiveOf(type) && !isShapeless(checker, type)
              ? () => partsToSearch(checker, type)
              : undefined,
        };
      },
    });
    const atMember = (fault: Fault<"unwantedMember">): Fault<"unwantedMember"> => ({
      ...fault,
      path: [...fault.path, property(fault.detail ?? "")],
      member: fault.type.getProperty(fault.detail ?? ""),
      otherPaths: undefined,
      standsFor: (path) => faultsOfMembers(fault, path.slice(0, -1), this.unwantedIn(checker, fault.type)),
    });
    return { ...verdict, faults: verdict.faults.map(atMember) };
  }
}
