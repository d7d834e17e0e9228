import { append, distinct, remember } from "../../collections.js";
import { fileAndLineOf } from "../../compiler/locations.js";
import type { Project } from "../../compiler/project.js";
import type { Program, ts } from "../../compiler/typescript.js";
import { patternProblemIn } from "../../constraints/patterns/parse.js";
import { dependsOnParameter } from "../../constraints/verdicts/constituents.js";
import type { Context } from "../../constraints/verdicts/verdict.js";
import { createEngine, type Engine } from "../../engine/engine.js";
import { NAMESPACE } from "../../manifest.js";
import { subjectsOf } from "../../policy/matching.js";
import { type Policy, type Site, toPolicy } from "../../policy/model.js";
import type { PolicySettings } from "../../policy/settings.js";
import { defaultSlotNamesOf } from "../../policy/slot-names.js";
import { parseContainers } from "../../policy/targets.js";
import { patternFor, unlistedAt } from "./admission.js";
import type { Command, Outcome, Request } from "./command.js";
import { messagesOf } from "./gaps.js";
import { examinePolicy, PolicyStatus } from "./policy-status.js";
import { type ProjectFile, Run } from "./run.js";
import { json, type Line, styled } from "./terminal.js";
import { UsageError } from "./usage-error.js";

interface Seen {
  context: Context;
  site: Site;
}

interface Usage {
  pattern: string;
  count: number;
  /** The first place where it is used. */
  at: string;
}

/** One policy for each slot, which only serves to find its sites. */
function probesFor(project: Project, container: string): Policy[] {
  const { declarations } = subjectsOf(project, toPolicy(container, { container }));
  return distinct(declarations.flatMap((each) => defaultSlotNamesOf(project.checker, each))).map(
    (parameter) => toPolicy(parameter, { container, parameter, deny: "never" }),
  );
}

function usagesAmong(seen: readonly Seen[], cwd: string): Usage[] {
  const usages = new Map<string, Usage>();
  const patterns = new Map<ts.Type, string>();
  const counted = new Map<ts.Node, string[]>();
  const record = ({ context, site }: Seen, allowed: readonly string[]): void => {
    for (const type of unlistedAt(context, site, allowed)) {
      const pattern = remember(patterns, type, () => patternFor(context, site, type));
      if (counted.get(site.node)?.includes(pattern)) continue;
      append(counted, site.node, pattern);
      remember(usages, pattern, () => ({ pattern, count: 0, at: fileAndLineOf(site.node, cwd) })).count++;
    }
  };
  // A type parameter's constraint is listed only if nothing that its callers give could meet it.
  const isOpen = ({ context, site }: Seen): boolean =>
    site.open !== undefined || dependsOnParameter(context.checker, site.type);
  for (const each of seen) if (!isOpen(each)) record(each, []);
  for (const each of seen) if (isOpen(each)) record(each, [...usages.keys()]);
  return [...usages.values()].sort((a, b) => b.count - a.count);
}

async function infer(request: Request): Promise<Outcome> {
  const [container = "", ...paths] = request.operands;
  const problem = patternProblemIn(container, parseContainers);
  if (problem !== undefined)
    throw new UsageError(
      container === "" ? "Name a container, as in `infer Box`." : `${JSON.stringify(container)} ${problem}`,
    );
  const bySlot = new Map<string, Seen[]>();
  const engines = new WeakMap<Program, Engine>();
  const status = new PolicyStatus("policy", container);
  const start = ({ program, settings }: ProjectFile): Engine => {
    const subject = { program, checker: program.getTypeChecker(), cwd: request.cwd };
    const policies = probesFor(subject, container);
    examinePolicy(status, subject, toPolicy(container, { container, deny: "never" }));
    for (const { name = "" } of policies) remember(bySlot, name, () => []);
    return createEngine(program, { policies, types: settings.types, models: settings.models, catalog: [] });
  };
  const run = new Run(request, paths, true);
  for await (const source of run.sources()) {
    const context = remember(engines, source.program, () => start(source));
    for (const site of context
      .sites()
      .usesIn(source.file, "allowed-types")
      .flatMap(({ sites }) => sites))
      bySlot.get(site.use.requirement.policy.name ?? "")?.push({ context, site });
  }
  const slots = [...bySlot].map(([slot, seen]) => ({ slot, types: usagesAmong(seen, request.cwd) }));
  const filled = slots.filter(({ types }) => types.length > 0);
  const policies = filled.map(({ slot, types }): [string, PolicySettings] => [
    `${container} ${slot}`,
    { container, parameter: slot, allow: types.map(({ pattern }) => pattern) },
  ]);
  const settings = { [NAMESPACE]: { policies: Object.fromEntries(policies) } };
  const gaps = await run.gaps();
  const findings = [...status.findings, ...messagesOf(gaps, true).map((each) => `Not read: ${each}`)];
  const linesOfSlot = ({ slot, types }: (typeof slots)[number]): Line[] => [
    [styled("bold", `${container}: ${slot}`)],
    ...types.map(({ pattern, count, at }) => [
      `${String(count).padStart(6)}  ${pattern}  `,
      styled("dim", at),
    ]),
    ...(types.length === 0 ? ["    Nothing fills it."] : []),
  ];
  return {
    data: { container, slots, findings, settings, notJudged: gaps },
    lines: [
      ...findings,
      ...messagesOf(gaps, false),
      ...slots.flatMap(linesOfSlot),
      ...(filled.length > 0 ? ["", "These settings admit just those:", json(settings)] : []),
    ],
    hasFindings: findings.length > 0,
  };
}

export const INFER: Command = {
  usage: "infer CONTAINER [PATH…]",
  summary: "Lists the types that a container holds today, and prints a policy that admits just those.",
  run: infer,
};
