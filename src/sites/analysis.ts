import type ts from "typescript";
import { memoize } from "../collections.js";
import { appliesTo, policiesOf } from "../policy/catalog/entry.js";
import { CATALOG } from "../policy/catalog/index.js";
import type { Configuration } from "../policy/configuration.js";
import { isDebugging, printPolicies } from "../policy/debug.js";
import { factsFrom } from "../policy/facts.js";
import type { Project } from "../policy/model.js";
import { verifyPolicy } from "../policy/verify.js";
import { unlessCompilerFails } from "../program/failures.js";
import { discoverNames } from "./discovery.js";
import { findIn } from "./find.js";
import { summarise } from "./inherit.js";
import { Names } from "./names.js";
import { Registry } from "./registry.js";
import type { Found, Scope } from "./site.js";
import { Summaries } from "./summaries.js";

/** What is known of one program under one configuration. An edit makes a new checker, and so a new one of these. */
export interface Analysis extends Scope {
  foundIn(file: ts.SourceFile): Found;
  mayFindIn(file: ts.SourceFile): boolean;
}

function analyse(project: Project, configuration: Configuration): Analysis {
  const { program } = project;
  const catalog = configuration.catalog.filter((entry) => appliesTo(program, entry));
  const policies = [...configuration.policies, ...catalog.flatMap(policiesOf)];
  if (isDebugging()) printPolicies(project, policies);
  for (const policy of configuration.policies) verifyPolicy(project, policy);

  const registry = new Registry(project, policies);
  const summaries = new Summaries((host) => unlessCompilerFails(() => summarise(analysis, host)) ?? []);
  let last: { file: ts.SourceFile; found: Found } | undefined;
  const analysis: Analysis = {
    ...project,
    registry,
    names: new Names(program),
    // What is true of a library's types stays true with its policy off.
    factOf: factsFrom(project, [...configuration.types, ...CATALOG.flatMap((entry) => entry.types ?? [])]),
    inheritedBy: (host) => summaries.of(host),
    mayFindIn: (file) => registry.findingTheirOwn.length > 0 || analysis.names.mayBeUsedIn(file),
    // All rules lint one file before the next, so only the last one's sites are worth their memory.
    foundIn: (file) => (last = last?.file === file ? last : { file, found: findIn(analysis, file) }).found,
  };
  discoverNames(analysis.names, summaries, registry.seeds());
  return analysis;
}

const analyses = memoize<ts.TypeChecker, WeakMap<Configuration, Analysis>>(() => new WeakMap());

/** The analysis, if an earlier file has called for it. */
export function existingAnalysisOf(
  checker: ts.TypeChecker,
  configuration: Configuration,
): Analysis | undefined {
  return analyses(checker).get(configuration);
}

export function analysisOf(program: ts.Program, configuration: Configuration): Analysis {
  const checker = program.getTypeChecker();
  const analysis = existingAnalysisOf(checker, configuration) ?? analyse({ program, checker }, configuration);
  analyses(checker).set(configuration, analysis);
  return analysis;
}
