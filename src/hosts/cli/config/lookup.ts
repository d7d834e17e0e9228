import fs from "node:fs";
import path from "node:path";
import { remember, toList } from "../../../collections.js";
import { relativePath } from "../../../compiler/locations.js";
import { foldersUpFrom } from "../../../compiler/origin.js";
import type { Preset } from "../../../engine/presets.js";
import { NAMESPACE } from "../../../manifest.js";
import { remedyForModule } from "../../../projects/remedies.js";
import { firstLineOf, listOf } from "../../../wording.js";
import { adviceOf } from "../gaps.js";
import { isInside } from "../selection.js";
import { UsageError } from "../usage-error.js";
import { eslintConfigSource, isFlatConfig, usesPlugin } from "./eslint.js";
import { loadConfigFile } from "./load.js";
import { ESLINT_CONFIG_NAMES, isNearConfigName, OWN_CONFIG_NAMES } from "./names.js";
import { ownConfigSource } from "./own.js";
import { type ConfigSource, policyNamesIn } from "./source.js";

function fileNamesIn(folder: string): string[] {
  try {
    return fs
      .readdirSync(folder, { withFileTypes: true })
      .flatMap((each) => (each.isDirectory() ? [] : each.name));
  } catch {
    // A folder above the project may be closed to us.
    return [];
  }
}

/** Finds each file's config: `--config`, else the nearest that is the plugin's own or uses it, else the default. */
export class ConfigLookup {
  /** The files that look like a config and are not used, each with the cause. */
  readonly unused = new Map<string, string>();
  private readonly byFolder = new Map<string, Promise<ConfigSource>>();
  private named: Promise<ConfigSource> | undefined;

  constructor(
    private readonly options: { cwd: string; config?: string; preset?: Preset; generation?: number },
  ) {}

  private async load(file: string): Promise<unknown> {
    try {
      return await loadConfigFile(file, this.options.generation);
    } catch (error) {
      const { cwd } = this.options;
      const module = /^Cannot find (?:package|module) '(.*?)'/.exec(firstLineOf(error))?.[1];
      const advice = adviceOf(
        toList(module === undefined ? undefined : remedyForModule(module, path.dirname(file))),
        cwd,
      );
      throw new UsageError(
        `${relativePath(cwd, file)} cannot be loaded: ${firstLineOf(error)}${advice ? `. ${advice}.` : ""}`,
        { cause: error },
      );
    }
  }

  private async open(file: string, loaded: unknown, root: string, isESLint: boolean): Promise<ConfigSource> {
    const { cwd, preset } = this.options;
    const name = relativePath(cwd, file);
    if (loaded === undefined) throw new UsageError(`${name} has no default export.`);
    if (!isESLint && !isFlatConfig(loaded)) return ownConfigSource(loaded, { file, name, root, preset });
    if (!usesPlugin(loaded))
      throw new UsageError(`${name} is an ESLint config that does not use this plugin.`);
    try {
      const source = await eslintConfigSource(loaded, { file, name, root, preset });
      // ESLint checks a config only when it is first asked about a file.
      await source.configFor(path.join(root, "index.ts"));
      return source;
    } catch (error) {
      const cause = firstLineOf(error);
      throw new UsageError(cause.startsWith(name) ? cause : `${name} cannot be used: ${cause}`, {
        cause: error,
      });
    }
  }

  /** An ESLint config that does not load may be ours or not. It ends the run only if it names the plugin. */
  private async eslintConfigAt(file: string): Promise<ConfigSource | undefined> {
    let loaded: unknown;
    try {
      loaded = await this.load(file);
    } catch (error) {
      if (fs.readFileSync(file, "utf8").includes(NAMESPACE)) throw error;
      const cause = firstLineOf((error as Error).cause);
      this.unused.set(file, `cannot be loaded, so if it sets up this plugin, that is not heeded: ${cause}`);
    }
    return usesPlugin(loaded) ? this.open(file, loaded, path.dirname(file), true) : undefined;
  }

  private async configIn(folder: string): Promise<ConfigSource | undefined> {
    const names = fileNamesIn(folder);
    const [own, eslint] = [OWN_CONFIG_NAMES, ESLINT_CONFIG_NAMES].map((all) =>
      all.find((each) => names.includes(each)),
    );
    for (const name of names.filter((each) => each !== own && isNearConfigName(each)))
      if (own === undefined || OWN_CONFIG_NAMES.includes(name))
        this.unused.set(
          path.join(folder, name),
          own === undefined
            ? `is not read. A config is named ${NAMESPACE}.config.js, .ts or .json.`
            : `is not read, since ${own} stands beside it.`,
        );
    if (own === undefined)
      return eslint === undefined ? undefined : this.eslintConfigAt(path.join(folder, eslint));
    const file = path.join(folder, own);
    return this.open(file, await this.load(file), folder, false);
  }

  private async find(folder: string): Promise<ConfigSource> {
    const { cwd, preset } = this.options;
    const parent = path.dirname(folder);
    const outer = (): Promise<ConfigSource> =>
      parent === folder
        ? Promise.resolve(ownConfigSource({}, { root: cwd, preset }))
        : this.sourceFor(parent);
    // As in ESLint, the run does not enter a folder that is ignored, so a config in there has no say.
    if (folder !== cwd && isInside(cwd, folder) && (await (await outer()).ignoresFolder(folder)))
      return outer();
    const nearest = await this.configIn(folder);
    return nearest?.isESLint && parent !== folder
      ? this.choose(nearest, await this.ownConfigAbove(folder))
      : (nearest ?? outer());
  }

  private async ownConfigAbove(folder: string): Promise<ConfigSource | undefined> {
    const home = foldersUpFrom(folder).find((each) =>
      OWN_CONFIG_NAMES.some((name) => fs.existsSync(path.join(each, name))),
    );
    return home === undefined ? undefined : this.sourceFor(home);
  }

  /** A package's ESLint config often has just a preset, for the editor. That must not switch off the policies of the root. */
  private choose(eslint: ConfigSource, own: ConfigSource | undefined): ConfigSource {
    if (own?.file === undefined) return eslint;
    const names = policyNamesIn(eslint, true);
    if (names.length === 0) return own;
    const lost = policyNamesIn(own).filter((each) => !names.includes(each));
    if (lost.length > 0)
      this.unused.set(
        own.file,
        `does not hold for the files of ${relativePath(this.options.cwd, eslint.file ?? "")}, which lacks its ${listOf(lost.map((each) => JSON.stringify(each)))}.`,
      );
    return eslint;
  }

  private async openNamed(config: string): Promise<ConfigSource> {
    const { cwd } = this.options;
    const file = path.resolve(cwd, config);
    const isAbove = ESLINT_CONFIG_NAMES.includes(path.basename(file)) && isInside(path.dirname(file), cwd);
    return this.open(
      file,
      await this.load(file),
      isAbove ? path.dirname(file) : cwd,
      path.basename(file).includes("eslint"),
    );
  }

  /** The config for the files of a folder. */
  sourceFor(folder: string): Promise<ConfigSource> {
    const { config } = this.options;
    if (config !== undefined) return (this.named ??= this.openNamed(config));
    return remember(this.byFolder, folder, () => this.find(folder));
  }

  /** The configs that have been found so far. */
  async sources(): Promise<ConfigSource[]> {
    return [...new Set(await Promise.all(this.named ? [this.named] : this.byFolder.values()))];
  }
}
