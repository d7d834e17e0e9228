import type { Comment, Range, Span } from "../../compiler/mapping.js";
import type { ts } from "../../compiler/typescript.js";
import type { MappedText } from "./mapped-text.js";
import type { Attribute } from "./tags.js";

export interface ScriptBlock extends Range {
  attributes: Attribute[];
}

/** A component, taken apart by its text alone. */
export interface Outline {
  scripts: ScriptBlock[];
  /** The code in its markup, which may name the scripts' bindings. */
  expressions: string[];
  /** The expressions that the framework assigns to, such as that of `v-model`. */
  targets: string[];
  /** The language of the markup, if that is not HTML. */
  otherLanguage?: string;
  /** Those of the markup. */
  comments: Comment[];
}

/** A script with its tree, whose positions count from the script's start. */
export interface Script extends ScriptBlock {
  kind: ts.ScriptKind;
  file: ts.SourceFile;
}

export interface Component extends Outline {
  fileName: string;
  source: string;
  scripts: Script[];
}

export interface TextWithTemplate extends MappedText {
  rewrites: Span[];
}

/** The framework's own tool, which turns a template into code. */
export interface TemplateReader {
  /** The declaration files that its code needs, each with its text unless that is on disk. */
  declarations: ReadonlyMap<string, string | undefined>;
  /** It throws if it cannot. The text starts with `header`. */
  read(component: Component, header: string): TextWithTemplate;
}

export interface Framework {
  extension: string;
  /** The language of a script that names none. */
  language: "js" | "ts";
  /** It throws a `MarkupError` if it cannot. */
  outlineOf(source: string): Outline;
  /** The compiler's text when the template is not read. */
  scriptsOf(component: Component): MappedText;
  /** The package to install so that templates are read. */
  tool?: string;
  /** Nothing if the project has not installed the tool. */
  templateReaderFor?(configPath: string, options: ts.CompilerOptions): TemplateReader | undefined;
  /** Whether some code may be written into an expression of the markup. */
  fitsMarkup: (code: string) => boolean;
}
