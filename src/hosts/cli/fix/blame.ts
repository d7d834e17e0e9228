/** The errors that some patches add together, each under a key that is the same whichever other patches are there. */
export type AddedErrors<Patch, Error> = (
  patches: readonly Patch[],
  files?: ReadonlySet<string>,
) => ReadonlyMap<string, Error>;

interface Blame<Error> {
  error: Error;
  /** It is not if the error has several causes. */
  isCertain: boolean;
}

/**
 * Finds a cause for each error with two compiles for each bit of the patches' indexes, however many errors there are. One
 * compile has the patches in whose index the bit is set, and the other has the rest. The compiles in which an error shows
 * then spell the index of its patch.
 */
function blame<Patch, Error>(
  patches: readonly Patch[],
  errors: ReadonlyMap<string, Error>,
  compile: (some: readonly Patch[]) => ReadonlyMap<string, Error>,
): Map<Patch, Blame<Error>> {
  const suspects = [...errors].map(([key, error]) => ({ key, error, index: 0, isCertain: true }));
  for (let bit = 1; bit < patches.length; bit *= 2) {
    const withBit = compile(patches.filter((_, index) => index & bit));
    const withoutBit = compile(patches.filter((_, index) => !(index & bit)));
    for (const each of suspects)
      if (withBit.has(each.key) === withoutBit.has(each.key)) each.isCertain = false;
      else if (withBit.has(each.key)) each.index += bit;
  }
  const blamed = new Map<Patch, Blame<Error>>();
  for (const { index, error, isCertain } of suspects) {
    const patch = patches[Math.min(index, patches.length - 1)] as Patch;
    if (!blamed.get(patch)?.isCertain)
      blamed.set(patch, { error, isCertain: isCertain && index < patches.length });
  }
  return blamed;
}

/** The patches to leave out so that the others add no error, each with an error that it adds. */
export function breakingPatches<Patch, Error extends { file: string }>(
  patches: readonly Patch[],
  addedErrors: AddedErrors<Patch, Error>,
): Map<Patch, Error> {
  const refused = new Map<Patch, Error>();
  let taken: readonly Patch[] = [];
  for (let untried = patches; untried.length > 0;) {
    const doubted: Patch[] = [];
    let kept = untried;
    // The files with errors are compiled until they have none, and then all files are again.
    for (let files: Set<string> | undefined; kept.length > 0;) {
      const errors = addedErrors([...taken, ...kept], files);
      if (errors.size === 0 && !files) break;
      files = errors.size > 0 ? new Set([...errors.values()].map(({ file }) => file)) : undefined;
      if (!files) continue;
      const blamed = blame(kept, errors, (some) => addedErrors([...taken, ...some], files));
      for (const [patch, { error, isCertain }] of blamed) {
        refused.set(patch, error);
        if (!isCertain) doubted.push(patch);
      }
      kept = kept.filter((patch) => !blamed.has(patch));
    }
    for (const patch of kept) refused.delete(patch);
    taken = [...taken, ...kept];
    // A patch that was blamed for what two others did gets another try. If all were in doubt, one of them stays refused.
    untried = doubted.slice(doubted.length === untried.length ? 1 : 0);
  }
  return refused;
}

/**
 * The same, where a faster compiler has named suspects. A suspect is left out only if the compiler that counts gives the
 * very error that it was blamed for. All other patches are compiled as if there had been no suspects.
 */
export function breakingPatchesAmong<Patch, Error extends { file: string; key: string }>(
  patches: readonly Patch[],
  suspects: ReadonlyMap<Patch, Error>,
  addedErrors: AddedErrors<Patch, Error>,
): Map<Patch, Error> {
  const refused = new Map<Patch, Error>();
  const others = (): Patch[] => patches.filter((patch) => !refused.has(patch));
  // One suspect's error may hide another's, which shows once the first is left out.
  for (let open = [...suspects]; open.length > 0;) {
    const errors = addedErrors(others(), new Set(open.map(([, { file }]) => file)));
    const unconfirmed = open.filter(([patch, { key }]) => {
      const error = errors.get(key);
      if (error) refused.set(patch, error);
      return !error;
    });
    open = unconfirmed.length < open.length ? unconfirmed : [];
  }
  return new Map([...refused, ...breakingPatches(others(), addedErrors)]);
}
