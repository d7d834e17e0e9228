import { type Finding, findingsAmong } from "../sites/findings.js";
import type { Site } from "../sites/site.js";
import type { Kind, Reasons } from "../traits/requirement.js";
import type { Fault } from "../traits/verdict.js";
import type { Linted } from "./listen.js";

/** The file's sites that fail a constraint of one of these kinds. `counts` picks the faults that the options ask for. */
export function findingsOf<Of extends Kind>(
  { analyse, file }: Pick<Linted<string>, "analyse" | "file">,
  kinds: readonly Of[],
  counts: (fault: Fault, site: Site) => boolean = () => true,
): Finding<Reasons[Of]>[] {
  const analysis = analyse();
  const sites = analysis
    .foundIn(file)
    .sites.filter(({ requirement }) => (kinds as readonly Kind[]).includes(requirement.kind));
  return findingsAmong(analysis, sites, counts) as Finding<Reasons[Of]>[];
}
