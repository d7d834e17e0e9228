import { append, remember } from "../collections.js";
import { ts } from "../compiler.js";
import type { Policy, Project } from "../policy/model.js";
import { taggedPolicies } from "../policy/tags/policies.js";
import { tagsIn } from "../policy/tags/scan.js";
import { lineageOf } from "../program/lineage.js";
import { isStandardLibrary } from "../program/origin.js";
import { comesFrom, matchesSpecifier, namesIn, unqualified } from "../program/specifier.js";
import { boundOf, presentMembersOf } from "../program/types.js";
import { declaresType, definitionOf, holderOf, nameOf, ownerOf } from "../syntax/declarations.js";
import { type Lead, leadsTo } from "./leads.js";
import type { Demand } from "./site.js";

function demandsOf(policy: Policy, declaration: ts.Node, container: ts.Node): Demand[] {
  return policy.constraints.map((constraint) => ({
    policy,
    constraint,
    slots: policy.slots,
    declaration,
    container,
  }));
}

function seedsOf(project: Project, policy: Policy): Lead[] {
  const chosen = [...(policy.hooks.calledAs?.(project) ?? [])];
  const containers = policy.members.length > 0 ? [] : policy.containers.flatMap(namesIn).map(unqualified);
  const typeUsage = policy.source === "catalog" ? "projectType" : "type";
  // The catalog lists the platform's own names for what it covers.
  const reach = policy.source === "catalog" ? "packages" : "platform";
  const types = policy.annotations ? containers : [];
  return [
    ...[...containers, ...chosen].map((name): Lead => ({ name, usage: "call", reach })),
    ...[...policy.members, ...chosen].map((name): Lead => ({ name, usage: "method", reach })),
    ...types.map((name): Lead => ({ name, usage: typeUsage, reach })),
  ];
}

/** The policies and tags in force for one program, by the declarations that they are about. */
export class Registry {
  /** The policies that look for their values themselves. */
  readonly findingTheirOwn: readonly Policy[];
  /** Whether a policy is about a proxy, whose methods may have any name. */
  readonly hasProxies: boolean;
  private readonly byContainer = new Map<string | undefined, Policy[]>();
  private readonly byMember = new Map<string | undefined, Policy[]>();
  private readonly tagged = new Map<ts.Node, Demand[]>();

  constructor(
    private readonly project: Project,
    readonly policies: readonly Policy[],
  ) {
    this.findingTheirOwn = policies.filter(({ hooks }) => hooks.valuesIn);
    this.hasProxies = policies.some(({ hooks }) => hooks.calledAs);
    for (const policy of policies) {
      for (const member of policy.members) append(this.byMember, member, policy);
      const names = policy.members.length > 0 ? [] : policy.containers.flatMap(namesIn);
      for (const name of new Set(names.map(unqualified))) append(this.byContainer, name, policy);
    }
  }

  seeds(): Lead[] {
    const taggedHolders = this.project.program
      .getSourceFiles()
      .flatMap(tagsIn)
      .flatMap(({ name, target }) => (name === "constraint" && target ? (holderOf(target) ?? []) : []));
    return [
      ...this.policies.flatMap((policy) => seedsOf(this.project, policy)),
      ...taggedHolders.flatMap((holder) =>
        leadsTo(holder, declaresType(definitionOf(holder)) ? "type" : undefined),
      ),
    ];
  }

  private isContainerOf(policy: Policy, declaration: ts.Node): boolean {
    return policy.containers.some((container) =>
      matchesSpecifier(this.project.program, declaration, container),
    );
  }

  /** What policies ask of a class, interface, alias or function. It may have several declarations. */
  onContainer(declarations: readonly ts.Node[]): Demand[] {
    const policies = new Set(declarations.flatMap((each) => this.byContainer.get(nameOf(each)) ?? []));
    return [...policies].flatMap((policy) => {
      const matching = declarations.filter((each) => this.isContainerOf(policy, each));
      const declaration = matching.find(declaresType) ?? matching[0];
      return declaration ? demandsOf(policy, declaration, declaration) : [];
    });
  }

  /** The standard library declares the static members of `Map` on `MapConstructor`. */
  private isOwnedBy(policy: Policy, owner: ts.Node): boolean {
    if (this.isContainerOf(policy, owner)) return true;
    const name = isStandardLibrary(owner.getSourceFile())
      ? /^(.+)Constructor$/.exec(nameOf(owner) ?? "")?.[1]
      : undefined;
    return policy.containers.some(
      (each) => namesIn(each).includes(name ?? "") && comesFrom(this.project.program, owner, each),
    );
  }

  /** The container among a receiver's bases, and its own declaration of a member that may be overridden. */
  private onReceiver(policy: Policy, name: string, receiver: ts.Expression): Demand[] {
    const { checker } = this.project;
    const types = presentMembersOf(checker, boundOf(checker, checker.getTypeAtLocation(receiver)));
    for (const symbol of types.flatMap((type) => lineageOf(checker, type))) {
      const container = symbol
        .getDeclarations()
        ?.find((each) => this.isContainerOf(policy, holderOf(each) ?? each));
      const member =
        container && checker.getDeclaredTypeOfSymbol(symbol).getProperty(name)?.getDeclarations()?.[0];
      if (member) return demandsOf(policy, member, container);
    }
    return [];
  }

  /**
   * What policies ask of a method. The user's hold for overrides and inherited methods too. The catalog
   * describes one implementation, so an override is free of them.
   */
  onMember(declarations: readonly ts.Node[], receiver: ts.Expression | undefined): Demand[] {
    const name = declarations[0] && nameOf(declarations[0]);
    return (this.byMember.get(name) ?? []).flatMap((policy) => {
      for (const declaration of declarations) {
        const owner = ownerOf(declaration);
        if (owner && this.isOwnedBy(policy, owner)) return demandsOf(policy, declaration, owner);
      }
      return policy.source !== "catalog" && receiver && name !== undefined
        ? this.onReceiver(policy, name, receiver)
        : [];
    });
  }

  onTags(declaration: ts.Node): Demand[] {
    if (tagsIn(declaration.getSourceFile()).length === 0) return [];
    return remember(this.tagged, declaration, () => {
      const holder = holderOf(declaration) ?? declaration;
      const owner = ownerOf(holder);
      const container = owner && !ts.isModuleDeclaration(owner) ? owner : holder;
      return taggedPolicies(this.project, declaration).flatMap((policy) =>
        demandsOf(policy, declaration, container),
      );
    });
  }
}
