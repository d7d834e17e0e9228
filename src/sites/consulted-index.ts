// How `--cache` and `--watch` tell whether the watched names still give a file the same candidates.

import { distinct } from "../collections.js";
import type { NameIndex } from "../compiler/names/name-index.js";
import { isLibraryFile } from "../compiler/origin.js";
import type { Program, ts } from "../compiler/typescript.js";
import { type Addition, consult, defineSearch, isRecording } from "../consulted.js";
import type { HelperIndex } from "./helpers/index.js";
import type { Source } from "./helpers/inherit.js";
import { concerns, type PossibleRequirement, type SiteContext, type SiteKind } from "./kind.js";
import { concernsResults } from "./result.js";

interface IndexedSites extends SiteContext {
  index: NameIndex<SiteKind, Source>;
  helpers: HelperIndex<SiteKind>;
  statedBy(source: Source): readonly PossibleRequirement[];
}

interface HasSites {
  program: Program;
  sites(): IndexedSites;
}

const placeOf = (node: ts.Node): string =>
  [node.getSourceFile().fileName, node.kind, node.pos, node.end].join();

/** A file's candidates, but for those that only the name of a helper of the project makes. */
function statedIn(sites: IndexedSites, file: ts.SourceFile): string[] {
  const isStated = (kind: SiteKind, source: Source): boolean =>
    sites.statedBy(source).some((each) => concerns(kind, each)) ||
    (!("constraints" in source) && isLibraryFile(source.getSourceFile()));
  const nameOf = (source: Source): string =>
    "constraints" in source ? String(sites.requirements.policies.indexOf(source)) : placeOf(source);
  return sites.index.candidatesIn(file, true).flatMap((candidate) => {
    const { kind, node } = candidate;
    const sources = sites.index.sourcesOf(candidate).filter((each) => isStated(kind, each));
    return sources.length > 0 ? [kind.name, placeOf(node), ...sources.map(nameOf).sort()] : [];
  });
}

/** The names of the helpers that inherit from a file, each with what it is watched for. */
function namesAddedBy(sites: IndexedSites, file: ts.SourceFile): Addition[] {
  consultIndex(file);
  return sites.helpers.inheritingIn(file).flatMap(({ requirements, names }) => {
    const inherited = distinct(
      requirements.map((each) => [each.policy.name, each.constraint.key, concernsResults(each)].join()),
    );
    return names.flatMap(({ text, role, file: only }) =>
      inherited.map((each) => ({ key: `${role} ${text} ${each}`, onlyIn: only?.fileName })),
    );
  });
}

const INDEXED = defineSearch("sites", {
  answer(engine: HasSites, fileName) {
    const file = engine.program.getSourceFile(fileName);
    return file && statedIn(engine.sites(), file);
  },
  addedBy: (engine: HasSites, file: ts.SourceFile) => namesAddedBy(engine.sites(), file),
});

/** Each read of the index or of a helper calls this, since what went into the index is not recorded. */
export function consultIndex(at: ts.Node): void {
  if (isRecording()) consult(INDEXED, at.getSourceFile().fileName, [at.getSourceFile()]);
}
