import { type OneOrMore, remember, toList } from "../collections.js";
import { isStandardLibrary } from "../compiler/origin.js";
import { property, type Path } from "../compiler/paths.js";
import { familyOf } from "../compiler/platform.js";
import { initializerOf, symbolOf } from "../compiler/symbols.js";
import { constituentsOf, isCallable, isShapeless, primitiveOf } from "../compiler/types.js";
import { type Checker, intersectionConstituents, ts } from "../compiler/typescript.js";
import { Constraint } from "./constraint.js";
import { NAMES } from "./fields.js";
import { deepPartsOf } from "./list.js";
import { fitsMember, memberNamesOf } from "./member-names.js";
import { walkDeeply } from "./verdicts/deep-walk.js";
import type { Part } from "./verdicts/parts.js";
import { ownDataParts } from "./verdicts/shape.js";
import { type Context, type Fault, faultsOfMembers, type Verdict } from "./verdicts/verdict.js";

/** A member whose name is listed. Only one that is found in a type has a `holder`. */
export interface ListedMember {
  name: string;
  type: ts.Type;
  symbol?: ts.Symbol;
  holder?: ts.Type;
}

/** How a ready-made policy, which goes by common names, tells a secret from a namesake. */
export interface Namesakes {
  /** What tells it from another with the same names. */
  id: string;
  spares(checker: Checker, member: ListedMember): boolean;
  isStandIn: NonNullable<Constraint["isStandIn"]>;
}

interface Settings {
  /** Members that it must not have. `*` stands for any characters, and `"/secret/i"` is a regular expression. */
  lacks?: OneOrMore<string>;
  deep?: boolean;
  traced?: boolean;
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

const isData = (member: ts.Symbol): boolean =>
  !(member.flags & ts.SymbolFlags.Method) &&
  !member.getDeclarations()?.some((each) => isStandardLibrary(each.getSourceFile()));

export class AbsentMembers extends Constraint<"unwantedMember"> {
  static readonly fields = { lacks: NAMES };

  static read(settings: Settings): AbsentMembers | undefined {
    const {
      lacks,
      deep = false,
      traced = false,
      namesakes,
    } = settings as Settings & { namesakes?: Namesakes };
    return lacks === undefined ? undefined : new AbsentMembers(memberNamesOf(lacks), deep, traced, namesakes);
  }

  readonly key = "lacks";
  override readonly isMetByCheck = false;
  override readonly isStandIn: Constraint["isStandIn"];
  private readonly listed = new Map<string, boolean>();

  constructor(
    override readonly memberNames: readonly string[],
    override readonly isDeep: boolean,
    override readonly isTraced: boolean,
    private readonly namesakes?: Namesakes,
  ) {
    super();
    this.isStandIn = namesakes?.isStandIn;
  }

  private isListed(name: string): boolean {
    return remember(this.listed, name, () => this.memberNames.some((each) => fitsMember(name, each)));
  }

  private isUnwanted(checker: Checker, member: ListedMember): boolean {
    return (
      this.isListed(member.name) &&
      constituentsOf(checker, member.type).some((each) => primitiveOf(each) !== "undefined") &&
      !this.namesakes?.spares(checker, member)
    );
  }

  private unwantedIn(checker: Checker, holder: ts.Type): string[] {
    const holdsData = (symbol: ts.Symbol): boolean =>
      isData(symbol) &&
      this.isUnwanted(checker, {
        name: symbol.getName(),
        type: checker.getTypeOfSymbol(symbol),
        symbol,
        holder,
      }) &&
      // Without `strictNullChecks`, the type of `undefined` widens to `any`.
      toList(symbol.valueDeclaration).every(
        (each) => initializerOf(each)?.getText() !== "undefined" || !ts.isPropertyAssignment(each),
      );
    return (primitiveOf(holder) ? [] : holder.getProperties())
      .filter((member) => this.isListed(member.getName()) && holdsData(member))
      .map((member) => member.getName());
  }

  override judgeMember({ checker }: Context, type: ts.Type, path: Path): Fault<"unwantedMember"> | undefined {
    const step = path.at(-1);
    return step?.kind === "property" && this.isUnwanted(checker, { name: step.name, type })
      ? { messageId: "unwantedMember", type, path, detail: step.name }
      : undefined;
  }

  override judgeRead({ checker }: Context, node: ts.Node, name: string): Fault<"unwantedMember"> | undefined {
    if (!this.isListed(name)) return undefined;
    const [type, symbol] = [checker.getTypeAtLocation(node), symbolOf(checker, node)];
    return (!symbol || isData(symbol)) && this.isUnwanted(checker, { name, type, symbol })
      ? { messageId: "unwantedMember", type, path: [], detail: name, member: symbol }
      : undefined;
  }

  judge(context: Context, root: ts.Type): Verdict<"unwantedMember"> {
    const { checker } = context;
    const verdict = walkDeeply<"unwantedMember">(context, root, {
      cacheKey: [this.key, this.isDeep, this.namesakes?.id, ...this.memberNames].join(),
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
