import { words } from "../../collections.js";
import { ts } from "../../compiler/typescript.js";
import type { Component, Framework, Script } from "./framework.js";
import { insertion, join, type MappedText } from "./mapped-text.js";
import { outlineOfVue } from "./markup.js";
import {
  bindingsOf,
  DECLARE_UNSEEN,
  escapesOf,
  externalModuleOf,
  escapesOfClass,
  isDefaultExport,
  textOfScript,
} from "./scripts.js";
import { attributeOf } from "./tags.js";
import { vueTemplateReaderFor } from "./vue-template.js";

const MACROS = words(
  "defineEmits defineExpose defineModel defineOptions defineProps defineSlots withDefaults",
);

function textOfPlainScript(component: Component, script: Script): MappedText {
  const module = externalModuleOf(component, script);
  if (module) return join([`export * from ${module};\nexport { default } from ${module};\n`]);
  const options = script.file.statements.find(ts.isExportAssignment)?.expression;
  // This is what gives `this` its type in a bare object of options.
  const replacements =
    options && ts.isObjectLiteralExpression(options)
      ? [insertion(options.getStart(), "__defineComponent("), insertion(options.end, ")")]
      : [];
  return textOfScript(component, script, { replacements });
}

function scriptsOf(component: Component): MappedText {
  const { source, scripts } = component;
  const setup = scripts.find((each) => attributeOf(source, each, "setup") !== undefined);
  const plain = scripts.filter((each) => each !== setup);
  const macros = [...MACROS].filter(
    (name) => setup?.file.text.includes(name) && !bindingsOf(component).has(name),
  );
  const hasDefault = plain.some(
    (each) => externalModuleOf(component, each) ?? each.file.statements.some(isDefaultExport),
  );
  return join([
    ...plain.map((each) => textOfPlainScript(component, each)),
    setup ? textOfScript(component, setup, { generics: "generic", after: escapesOf(component) }) : "",
    `declare const { ${["defineComponent: __defineComponent", ...macros].join(", ")} }: typeof import("vue");`,
    hasDefault ? "" : `\nexport default __defineComponent({});`,
    escapesOfClass(component),
    DECLARE_UNSEEN,
  ]);
}

export const vue: Framework = {
  extension: ".vue",
  language: "js",
  outlineOf: outlineOfVue,
  scriptsOf,
  tool: "vue-tsc",
  templateReaderFor: vueTemplateReaderFor,
  // A quote would end the attribute, and `}}` the interpolation.
  fitsMarkup: (code) => !/["']|\}\}/.test(code),
};
