// The part of MathJax that is used. The build turns this module into one file (scripts/bundle.ts), of 2 MB in place of 110.
// The packages that load code or make links (require, autoload, html) are left out.
import { MathJaxTexFont } from "@mathjax/mathjax-tex-font/js/svg.js";
import type { LiteDocument } from "@mathjax/src/js/adaptors/lite/Document.js";
import type { LiteElement } from "@mathjax/src/js/adaptors/lite/Element.js";
import type { LiteText } from "@mathjax/src/js/adaptors/lite/Text.js";
import { liteAdaptor } from "@mathjax/src/js/adaptors/liteAdaptor.js";
import type { AbstractMmlTokenNode, MmlNode } from "@mathjax/src/js/core/MmlTree/MmlNode.js";
import { HTMLDocument } from "@mathjax/src/js/handlers/html/HTMLDocument.js";
import { Configuration } from "@mathjax/src/js/input/tex/Configuration.js";
import type TexParser from "@mathjax/src/js/input/tex/TexParser.js";
import { CommandMap } from "@mathjax/src/js/input/tex/TokenMap.js";
import { TeX } from "@mathjax/src/js/input/tex.js";
import "@mathjax/src/js/input/tex/ams/AmsConfiguration.js";
import "@mathjax/src/js/input/tex/boldsymbol/BoldsymbolConfiguration.js";
import "@mathjax/src/js/input/tex/braket/BraketConfiguration.js";
import "@mathjax/src/js/input/tex/cancel/CancelConfiguration.js";
import "@mathjax/src/js/input/tex/color/ColorConfiguration.js";
import "@mathjax/src/js/input/tex/mathtools/MathtoolsConfiguration.js";
import "@mathjax/src/js/input/tex/newcommand/NewcommandConfiguration.js";
import "@mathjax/src/js/input/tex/textcomp/TextcompConfiguration.js";
import "@mathjax/src/js/input/tex/textmacros/TextMacrosConfiguration.js";
import { SVG } from "@mathjax/src/js/output/svg.js";

const PACKAGES = [
  "base",
  "ams",
  "boldsymbol",
  "braket",
  "cancel",
  "class",
  "color",
  "mathtools",
  "newcommand",
  "textcomp",
  "textmacros",
];

const CLASS = "data-class";

// The name is encoded, since it passes through XML. A row leaves the spacing of what it holds as it is.
new CommandMap("class", {
  class(parser: TexParser): void {
    const attributes = { [CLASS]: encodeURIComponent(parser.GetArgument("\\class").trim()) };
    parser.Push(parser.create("node", "mrow", [parser.ParseArg("\\class")], attributes));
  },
});
Configuration.create("class", { handler: { macro: ["class"] } });

/** Only a shape's own id outlasts resvg, so each shape's id gains the names of the classes round it, as `id/outer/inner`. */
function noteClasses(element: LiteElement, above: string): void {
  const names = adaptor.hasAttribute(element, CLASS) ? `${above}/${adaptor.getAttribute(element, CLASS)}` : above;
  const children = element.children.filter(({ kind }) => !kind.startsWith("#")) as LiteElement[];
  if (names && children.length === 0) {
    adaptor.setAttribute(element, "id", `${adaptor.getAttribute(element, "id") ?? "shape"}${names}`);
  }
  for (const child of children) noteClasses(child, names);
}

/** A root's bar starts beyond the round tip of its sign. Moved back by this, it leaves no notch in a close-up. */
const ROOT_TIP = 19;

/** Characters that TeX's font lacks. */
export interface ForeignText {
  text: string;
  /** MathJax's name for it, such as `normal` or `bold-italic`. */
  style: string;
  /** It is all of a `\text`, and may have characters that TeX's font does have. */
  isWhole: boolean;
}

/** The size of such a text, in ems, and the id of the path that is to mark its origin. */
export interface Foreign {
  id: string;
  width: number;
  height: number;
  depth: number;
}

/** Text that runs from right to left, or that has joiners or a keycap, cannot be set piece by piece. */
const SET_WHOLE = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{1e800}-\u{1efff}]|\u200c|\u200d|\ufe0e|\ufe0f|\u20e3/u;

const adaptor = liteAdaptor();

/** MathJax would leave foreign text to a browser. This asks `measure`, and keeps no answer for the next formula. */
class Output extends SVG<LiteElement, LiteText, LiteDocument> {
  measure!: (text: ForeignText) => Foreign;

  private foreign(text: string, style: string): Foreign {
    return this.measure({ text, style, isWhole: style === "-explicitFont" });
  }

  override unknownText(text: string, style: string): LiteElement {
    const mark = this.svg("path", { id: this.foreign(text, style).id, d: "M0 0L100 0L0 100Z" });
    // An id must stand on a path itself to be kept, and MathJax moves the element that it is given.
    return this.svg("g", {}, [mark]);
  }

  override measureText(text: string, style: string): { w: number; h: number; d: number } {
    const { width, height, depth } = this.foreign(text, style);
    return { w: width, h: height, d: depth };
  }

  override measureTextNodeWithCache(_: LiteElement, text: string, style: string): { w: number; h: number; d: number } {
    return this.measureText(text, style);
  }
}

const output = new Output({ fontData: MathJaxTexFont, fontCache: "none", linebreaks: { inline: false } });

/** MathJax takes a text that names its own font as foreign from end to end. */
function markWholeTexts(root: MmlNode): void {
  root.walkTree((node: MmlNode) => {
    if (!node.isKind("mtext") || !SET_WHOLE.test((node as AbstractMmlTokenNode).getText())) return;
    node.attributes.unset("mathvariant");
    node.attributes.set("fontfamily", "foreign");
  });
}

/** A displayed formula as SVG, with a thousand units to the em. Throws what TeX has to say of a slip. */
export function texToSvg(tex: string, measure: (text: ForeignText) => Foreign): string {
  output.measure = measure;
  // A parser keeps its macros and labels, so each formula has its own.
  const input = new TeX({
    packages: PACKAGES,
    textmacros: { packages: { "[+]": ["textcomp"] } },
    formatError(_: unknown, error: { message: string }): never {
      throw new Error(error.message);
    },
  });
  input.postFilters.add((parsed) => markWholeTexts((parsed as { data: { root: MmlNode } }).data.root));
  const document = new HTMLDocument(adaptor.parse(""), adaptor, { InputJax: input, OutputJax: output });
  const container = document.convert(tex, { display: true }) as LiteElement;
  for (const rule of adaptor.tags(container, "rect")) {
    if (!/^m(sqrt|root)$/.test(adaptor.getAttribute(adaptor.parent(rule), "data-mml-node"))) continue;
    adaptor.setAttribute(rule, "x", Number(adaptor.getAttribute(rule, "x")) - ROOT_TIP);
    adaptor.setAttribute(rule, "width", Number(adaptor.getAttribute(rule, "width")) + ROOT_TIP);
  }
  noteClasses(container, "");
  return adaptor.innerHTML(container);
}
