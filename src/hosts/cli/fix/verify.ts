import path from "node:path";
import { groupBy } from "../../../collections.js";
import { relativePath } from "../../../compiler/locations.js";
import { projectFilesOf } from "../../../compiler/origin.js";
import type { ProgramLoader } from "../../../compiler/programs.js";
import { engineFor } from "../../../engine/engine.js";
import type { Finding } from "../../../engine/finding.js";
import { programLoader } from "../../../projects/load.js";
import type { ProjectConfig } from "../../../projects/tsconfig.js";
import { expectFiles } from "../../../sites/helpers/index.js";
import type { Run } from "../run.js";
import { showProgress } from "../terminal.js";
import { PatchedProject } from "./patched-project.js";
import type { Patch } from "./patches.js";
import type { Plan } from "./plan.js";
import {
  approximationOf,
  projectsOfRepository,
  repositoryAround,
  stricterLoaderFor,
  unresolvedImportsOf,
} from "./repository.js";

/** The patches after which their finding is still there. */
function ineffective(
  plan: Plan,
  patched: PatchedProject,
  patches: readonly Patch[],
  project: ProjectConfig,
  cwd: string,
): Set<Patch> {
  const own = groupBy(
    patches.filter(({ file }) => plan.checkedUnder.get(file)?.project === project.path),
    ({ file }) => file,
  );
  if (own.size === 0) return new Set();
  const { program, edited } = patched.with(patches);
  expectFiles(program, own.size);
  const keyOf = ({ rule, policy, messageId }: Finding, start: number | undefined): string =>
    [rule, policy, messageId, start].join();
  return new Set(
    projectFilesOf(program).flatMap((file) => {
      const name = path.resolve(file.fileName);
      const config = own.has(name) ? plan.checkedUnder.get(name) : undefined;
      const findings = config ? engineFor(program, config.settings, cwd).checkFile(file, config.rules) : [];
      const remaining = new Set(
        findings.map((each) => keyOf(each, edited.get(name)?.positionBefore(each.location.start))),
      );
      return (own.get(name) ?? []).filter(({ report: { finding } }) =>
        remaining.has(keyOf(finding, finding.location.start)),
      );
    }),
  );
}

/** What verifying against one project shows: the edited files that it has, and those of them that lost a patch. */
interface Verified {
  seen: ReadonlySet<string>;
  left: readonly string[];
}

function verifyAgainst(run: Run, plan: Plan, project: ProjectConfig, usual: ProgramLoader): Verified {
  const { cwd, compiler } = run.request;
  let program = usual();
  const stricter = stricterLoaderFor(project, program);
  if (stricter) program = stricter();
  const importLeadingTo = unresolvedImportsOf(program, false);
  const patched = new PatchedProject(stricter ?? usual, program, plan.texts);
  const seen = patched.files;
  const left = plan.leave("unverified", ({ file }) => {
    const module = seen.has(file) ? undefined : importLeadingTo(file);
    return module && `${relativePath(cwd, project.path)}: ${JSON.stringify(module)} is not installed.`;
  });
  const visible = (): Patch[] => plan.taken.filter(({ file }) => seen.has(file));
  // The search for the patches to blame takes many compiles. Among one patch there is nothing to search.
  let suspects =
    stricter || visible().length < 2
      ? undefined
      : compiler.tryFaster(project, (load) =>
          new PatchedProject(load, load(), plan.texts).breaking(visible()),
        );
  for (let isSettled = false; !isSettled; suspects = undefined) {
    const errors = patched.breaking(visible(), suspects);
    left.push(
      ...plan.leave("error", (patch) => {
        const error = errors.get(patch);
        const number = error?.code ? `TS${String(error.code)}: ` : "";
        return error && `${relativePath(cwd, error.file)}: ${number}${error.message}`;
      }),
    );
    const vain = ineffective(plan, patched, visible(), project, cwd);
    left.push(...plan.leave("remains", (patch) => (vain.has(patch) ? "" : undefined)));
    isSettled = vain.size === 0;
  }
  return { seen, left };
}

/** A project that the config ignores holds back only the edits of files that it is known to have. */
async function leaveWhatItCouldSee(run: Run, plan: Plan, project: ProjectConfig): Promise<Verified> {
  const load = programLoader(approximationOf(project));
  const program = load();
  const isIgnored = await (await run.rootConfig()).ignoresFolder(path.dirname(project.path));
  const [seen, importLeadingTo] = [
    new PatchedProject(load, program, plan.texts).files,
    unresolvedImportsOf(program, !isIgnored),
  ];
  const detail = `${relativePath(run.request.cwd, project.path)}: ${project.problem?.message ?? ""}`;
  const left = plan.leave("unverified", ({ file }) =>
    seen.has(file) || importLeadingTo(file) !== undefined ? detail : undefined,
  );
  return { seen: new Set(), left };
}

/**
 * Leaves each patch that would add a compile error to a project of the repository, or that cannot be written. Another patch may have
 * needed it, so the projects that have its file are then asked again.
 */
export async function verifyPatches(
  run: Run,
  plan: Plan,
  checked: readonly ProjectConfig[],
  loaderFor: (project: ProjectConfig) => ProgramLoader,
): Promise<void> {
  const { cwd } = run.request;
  plan.leaveUnwritable();
  if (plan.taken.length === 0) return;
  const projects = projectsOfRepository(repositoryAround(cwd), [...run.allProjects(), ...checked]);
  // First those that were checked, which refuse the most, starting with the one that is in memory.
  const pending = new Set([...checked.toReversed(), ...projects]);
  const verified = new Map<ProjectConfig, ReadonlySet<string>>();
  const askAgain = (files: readonly string[], except?: ProjectConfig): void => {
    for (const [project, seen] of verified)
      if (
        project !== except &&
        files.some((file) => seen.has(file)) &&
        plan.taken.some(({ file }) => seen.has(file))
      )
        pending.add(project);
  };
  for (const project of pending) {
    if (plan.taken.length === 0) return;
    pending.delete(project);
    showProgress(`Compiling ${relativePath(cwd, project.path)} with the edits…`);
    const { seen, left } = project.problem
      ? await leaveWhatItCouldSee(run, plan, project)
      : verifyAgainst(run, plan, project, loaderFor(project));
    verified.set(project, seen);
    askAgain(left, project);
    if (pending.size === 0) askAgain(plan.leaveUnwritable());
  }
}
