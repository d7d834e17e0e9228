import type ts from "typescript";
import { distinct, memoize, remember } from "../collections.js";
import { isFromPlatform, isStandardLibrary, projectFilesOf } from "../program/origin.js";
import { filesByTypeName, filesByValueName } from "../syntax/name-index.js";
import { maySpell } from "../syntax/spelling.js";
import { hasOwnSyntax } from "../syntax/type-outline.js";
import { spellingOf } from "../syntax/value-outline.js";
import { usesOfName } from "../syntax/value-uses.js";
import { isTypeUsage, keyOf, type Lead, nodesUsing, type Reach } from "./leads.js";

/** More searches of the text, or one for more words, cost more than an index of all names. */
export const MAX_SEARCHES = 12;
export const MAX_WORDS = 100;

function wordFor({ name, usage }: Lead): string | undefined {
  return isTypeUsage(usage) && hasOwnSyntax(name) ? undefined : spellingOf(name);
}

function isUsedIn(file: ts.SourceFile, lead: Lead): boolean {
  const { invocations, renames, defaultExport } = usesOfName(file, lead.name);
  if (renames.length > 0 || defaultExport) return true;
  return (isTypeUsage(lead.usage) ? nodesUsing(file, lead) : invocations).length > 0;
}

const filesInReach: Record<Reach, (program: ts.Program) => readonly ts.SourceFile[]> = {
  project: projectFilesOf,
  packages: memoize((program: ts.Program) =>
    program.getSourceFiles().filter((file) => !isFromPlatform(file)),
  ),
  platform: memoize((program: ts.Program) =>
    program.getSourceFiles().filter((file) => !isStandardLibrary(file)),
  ),
};

/** Which files use or rename a name. A file's syntax is looked at only if the name is in its text. */
export class Occurrences {
  private readonly spelledIn = new Map<string, readonly ts.SourceFile[]>();
  private readonly usedIn = new Map<string, readonly ts.SourceFile[]>();
  private searches = 0;

  constructor(private readonly program: ts.Program) {}

  /** One search for many names costs little more than one for a single name. */
  searchFor(leads: readonly Lead[]): void {
    const unknown = leads.filter(
      (lead) => !lead.file && !this.spelledIn.has(keyOf(lead)) && wordFor(lead) !== undefined,
    );
    for (const reach of distinct(unknown.map((lead) => lead.reach))) {
      // Types are looked for in a pass of their own, which a file that names only values is spared.
      for (const areTypes of [false, true]) {
        const group = unknown.filter((lead) => lead.reach === reach && isTypeUsage(lead.usage) === areTypes);
        if (group.length > 0) this.search(group, filesInReach[reach](this.program), areTypes);
      }
    }
  }

  private search(leads: readonly Lead[], files: readonly ts.SourceFile[], areTypes: boolean): void {
    const words = distinct(leads.flatMap((lead) => wordFor(lead) ?? []));
    const isCheap = words.length <= MAX_WORDS && ++this.searches <= MAX_SEARCHES;
    const spelling = isCheap ? files.filter(maySpell(words)) : undefined;
    const index = areTypes ? filesByTypeName : filesByValueName;
    for (const lead of leads) this.spelledIn.set(keyOf(lead), spelling ?? index(files).get(lead.name) ?? []);
  }

  /** It may list more files than have the name. */
  filesSpelling(lead: Lead): readonly ts.SourceFile[] {
    return lead.file
      ? [lead.file]
      : (this.spelledIn.get(keyOf(lead)) ?? filesInReach[lead.reach](this.program));
  }

  filesUsing(lead: Lead): readonly ts.SourceFile[] {
    if (lead.file) return [lead.file];
    return remember(this.usedIn, keyOf(lead), () =>
      this.filesSpelling(lead).filter((file) => isUsedIn(file, lead)),
    );
  }
}
