import { formatProblem } from "../../../base/errors.js";
import type { ShownProblem } from "../../protocol.js";
import { byId, counted, html } from "../dom.js";
import { state, watch } from "../state.js";

const TOAST_MS = { good: 5000, bad: 12_000 };

export function showProblems(): void {
  const panel = byId("problems");
  watch(["status", "failures", "isConnected", "scene", "waveform"], () => {
    const ofSound = state.waveform?.warnings.map((message) => ({ message, isWarning: true })) ?? [];
    const problems: ShownProblem[] = state.isConnected
      ? [...state.failures, ...(state.status?.problems ?? []), ...ofSound]
      : [{ message: "Run keyray preview again, and this page carries on, with any unsaved changes." }];
    const errors = problems.filter(({ isWarning }) => !isWarning).length;
    const count = errors > 0 ? counted(errors, "error") : counted(problems.length, "warning");
    const aside = errors > 0 && state.shown && html("span", { class: "quiet" }, "Showing the last good picture");
    panel.hidden = problems.length === 0;
    panel.className = errors > 0 ? "errors" : "warnings";
    panel.replaceChildren(
      html("h2", {}, state.isConnected ? count : "The studio has stopped", aside),
      ...problems.map(problemRow),
    );
  });

  const toast = byId("toast");
  let hiding = 0;
  watch(["message"], () => {
    const { message } = state;
    toast.hidden = !message;
    toast.textContent = message?.text ?? "";
    toast.className = message?.isBad ? "bad" : "";
    clearTimeout(hiding);
    hiding = window.setTimeout(() => toast.setAttribute("hidden", ""), TOAST_MS[message?.isBad ? "bad" : "good"]);
  });
}

function problemRow({ message, location, line }: ShownProblem): HTMLElement {
  const file = location?.file.startsWith("--") ? location.file : (location?.file.split(/[\\/]/).at(-1) ?? "");
  const place = location && formatProblem({ message: "", location: { ...location, file } });
  const start = (location?.column ?? 1) - 1;
  const [word = ""] = /^[^\s,:\]}]+|^./.exec(line?.slice(start) ?? "") ?? [];
  const excerpt =
    line !== undefined &&
    html(
      "pre",
      {},
      html("span", { class: "quiet" }, String(location?.line)),
      line.slice(0, start),
      html("mark", {}, word),
      line.slice(start + word.length),
    );
  return html("article", {}, html("p", {}, place && html("code", { title: location?.file }, place), message), excerpt);
}
