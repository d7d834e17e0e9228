import { append, distinct, firstDefined, groupBy, remember, toList } from "../collections.js";
import { ancestorSymbolsOf } from "../compiler/ancestors.js";
import { isStandardLibrary } from "../compiler/origin.js";
import type { Project } from "../compiler/project.js";
import { comesFrom, namesIn } from "../compiler/specifier.js";
import { symbolDeclaredBy } from "../compiler/symbols.js";
import { declaresType, holderOf, nameOf, ownerOf } from "../compiler/syntax/declarations.js";
import { ts } from "../compiler/typescript.js";
import { containerNamesOf, isContainerOf, type Match, matchesOf, membersDeclaredBy } from "./matching.js";
import type { Policy, Requirement } from "./model.js";
import { taggedPolicies } from "./tags/policies.js";
import { allTagsIn, tagsIn } from "./tags/scan.js";
import { INDEX_SIGNATURE } from "./targets.js";

export function requirementsOf(policy: Policy, declaration: ts.Node, container: ts.Node): Requirement[] {
  return policy.constraints.map((constraint) => ({
    policy,
    constraint,
    slots: policy.slots,
    declaration,
    container,
  }));
}

/** A policy may match one declaration in several ways, and holds once. */
function oncePerPolicy(
  matches: readonly Match[],
  find: (match: Match) => Requirement[] | undefined,
): Requirement[] {
  return [...groupBy(matches, ({ policy }) => policy).values()].flatMap(
    (same) => firstDefined(same, find) ?? [],
  );
}

/** The policies and tags in force for one program, by the declarations that they are about. */
export class Requirements {
  readonly matches: readonly Match[];
  /** The declarations and signatures that have a `@constraint` tag. */
  readonly tagged: readonly ts.Declaration[];
  private readonly byContainer = new Map<string | undefined, Match[]>();
  private readonly byMember: Map<string | undefined, Match[]>;
  private readonly byTag = new Map<ts.Node, Requirement[]>();

  constructor(
    private readonly project: Project,
    readonly policies: readonly Policy[],
  ) {
    this.matches = policies.flatMap((policy) => matchesOf(project, policy));
    this.byMember = groupBy(this.matches, ({ member }) => member);
    for (const match of this.matches)
      for (const name of match.member === undefined ? containerNamesOf(match) : [])
        append(this.byContainer, name, match);
    const tags = allTagsIn(project.program);
    this.tagged = distinct(tags.flatMap(({ name, target }) => (name === "constraint" && target) || []));
  }

  /** What policies ask of a class, interface, alias or function. It may have several declarations. */
  onContainer(declarations: readonly ts.Node[]): Requirement[] {
    const matches = distinct(declarations.flatMap((each) => this.byContainer.get(nameOf(each) ?? "") ?? []));
    return oncePerPolicy(matches, (match) => {
      const matching = declarations.filter((each) => isContainerOf(this.project.program, match, each));
      const declaration = matching.find(declaresType) ?? matching[0];
      return declaration && requirementsOf(match.policy, declaration, declaration);
    });
  }

  /** The standard library declares the static members of `Map` on `MapConstructor`. */
  private isOwnedBy(match: Match, owner: ts.Node): boolean {
    const { program } = this.project;
    if (isContainerOf(program, match, owner)) return true;
    const name = isStandardLibrary(owner.getSourceFile())
      ? /^(.+)Constructor$/.exec(nameOf(owner) ?? "")?.[1]
      : undefined;
    return namesIn(match.container).includes(name ?? "") && comesFrom(program, owner, match.container);
  }

  /** The container among some types' bases, and its own declaration of a member that may be overridden. */
  private onBases(match: Match, name: string, types: readonly ts.Type[]): Requirement[] | undefined {
    const { checker, program } = this.project;
    const symbols = types.flatMap((type) => [
      ...ancestorSymbolsOf(checker, type),
      ...toList(type.getSymbol()),
    ]);
    return firstDefined(symbols, (symbol) => {
      const container = symbol
        .getDeclarations()
        ?.find((each) => isContainerOf(program, match, holderOf(each) ?? each));
      const member = container && membersDeclaredBy(checker, [container]).get(name)?.[0];
      return member && requirementsOf(match.policy, member, container);
    });
  }

  /**
   * What policies and tags ask of a member. A team's own hold for overrides and inherited members too, which
   * `ownerTypes` lead to. The catalog describes one implementation, so an override is free of it.
   */
  onMember(declarations: readonly ts.Node[], ownerTypes: () => readonly ts.Type[]): Requirement[] {
    const [first] = declarations;
    const name = first && (ts.isIndexSignatureDeclaration(first) ? INDEX_SIGNATURE : nameOf(first));
    if (name === undefined) return [];
    const configured = oncePerPolicy(this.byMember.get(name) ?? [], (match) => {
      const declaration = declarations.find((each) =>
        toList(ownerOf(each)).some((owner) => this.isOwnedBy(match, owner)),
      );
      const owner = declaration && ownerOf(declaration);
      if (owner) return requirementsOf(match.policy, declaration, owner);
      return match.policy.settings.isExact ? undefined : this.onBases(match, name, ownerTypes());
    });
    const { checker } = this.project;
    const overridden = this.tagged.filter((each) => {
      const owner = nameOf(each) === name && !declarations.includes(each) ? ownerOf(each) : undefined;
      const symbol = owner && symbolDeclaredBy(checker, owner);
      return (
        symbol !== undefined && ownerTypes().some((type) => ancestorSymbolsOf(checker, type).includes(symbol))
      );
    });
    return [...configured, ...overridden.flatMap((each) => this.onTags(each))];
  }

  onTags(declaration: ts.Node): Requirement[] {
    if (tagsIn(declaration.getSourceFile()).length === 0) return [];
    return remember(this.byTag, declaration, () => {
      const holder = holderOf(declaration) ?? declaration;
      const owner = ownerOf(holder);
      const container = owner && !ts.isModuleDeclaration(owner) ? owner : holder;
      return taggedPolicies(this.project, declaration).flatMap((policy) =>
        requirementsOf(policy, declaration, container),
      );
    });
  }
}
