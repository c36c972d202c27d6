// The part of MathJax that is used. The build turns this module into one file (scripts/bundle.ts), of 2 MB in place of 110.
// The packages that load code or make links (require, autoload, html) are left out.
import { MathJaxTexFont } from "@mathjax/mathjax-tex-font/js/svg.js";
import type { LiteElement } from "@mathjax/src/js/adaptors/lite/Element.js";
import { liteAdaptor } from "@mathjax/src/js/adaptors/liteAdaptor.js";
import { HTMLDocument } from "@mathjax/src/js/handlers/html/HTMLDocument.js";
import { TeX } from "@mathjax/src/js/input/tex.js";
import "@mathjax/src/js/input/tex/ams/AmsConfiguration.js";
import "@mathjax/src/js/input/tex/boldsymbol/BoldsymbolConfiguration.js";
import "@mathjax/src/js/input/tex/braket/BraketConfiguration.js";
import "@mathjax/src/js/input/tex/cancel/CancelConfiguration.js";
import "@mathjax/src/js/input/tex/color/ColorConfiguration.js";
import "@mathjax/src/js/input/tex/mathtools/MathtoolsConfiguration.js";
import "@mathjax/src/js/input/tex/newcommand/NewcommandConfiguration.js";
import "@mathjax/src/js/input/tex/textmacros/TextMacrosConfiguration.js";
import { SVG } from "@mathjax/src/js/output/svg.js";

const PACKAGES = ["base", "ams", "boldsymbol", "braket", "cancel", "color", "mathtools", "newcommand", "textmacros"];

/** A root's bar starts beyond the round tip of its sign. Moved back by this, it leaves no notch in a close-up. */
const ROOT_TIP = 19;

const adaptor = liteAdaptor();
const output = new SVG({ fontData: MathJaxTexFont, fontCache: "none", linebreaks: { inline: false } });

/** A displayed formula as SVG, with a thousand units to the em. Throws what TeX has to say of a slip. */
export function texToSvg(tex: string): string {
  // A parser keeps its macros and labels, so each formula has its own.
  const input = new TeX({
    packages: PACKAGES,
    formatError(_: unknown, error: { message: string }): never {
      throw new Error(error.message);
    },
  });
  const document = new HTMLDocument(adaptor.parse(""), adaptor, { InputJax: input, OutputJax: output });
  const container = document.convert(tex, { display: true }) as LiteElement;
  for (const rule of adaptor.tags(container, "rect")) {
    if (!/^m(sqrt|root)$/.test(adaptor.getAttribute(adaptor.parent(rule), "data-mml-node"))) continue;
    adaptor.setAttribute(rule, "x", Number(adaptor.getAttribute(rule, "x")) - ROOT_TIP);
    adaptor.setAttribute(rule, "width", Number(adaptor.getAttribute(rule, "width")) + ROOT_TIP);
  }
  return adaptor.innerHTML(container);
}
