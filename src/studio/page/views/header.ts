import { byId, counted, nameButton, onClick, rounded } from "../dom.js";
import { redo, revert, save, undo } from "../editing.js";
import { icon } from "../icons.js";
import { state, watch } from "../state.js";

export function showHeader(): void {
  for (const [id, action] of Object.entries({ undo, redo, revert, save })) {
    // A button that is truly disabled would lose the focus at the moment that it has done its work.
    onClick(id, () => byId(id).ariaDisabled !== "true" && action());
  }
  nameButton(byId("undo"), icon("undo"), "Undo");
  nameButton(byId("redo"), icon("redo"), "Redo");

  watch(["status", "scene"], () => {
    const { status, scene } = state;
    const unsaved = status?.unsaved.steps.length ?? 0;
    if (status) document.title = `${unsaved > 0 ? "• " : ""}${status.file} – keyray`;
    byId("file").textContent = [status?.file, scene?.scene].filter(Boolean).join(" › ");
    byId("facts").textContent = scene
      ? `${scene.size.join(" × ")} · ${rounded(scene.rate)} fps · ${rounded(scene.frames / scene.rate, 2)} s`
      : "";
    byId("unsaved").textContent = unsaved > 0 ? counted(unsaved, "unsaved change") : "";
    for (const id of ["save", "revert"]) byId(id).ariaDisabled = String(unsaved === 0);
    for (const [id, name, keys] of [
      ["undo", "Undo", "Ctrl+Z"],
      ["redo", "Redo", "Ctrl+Shift+Z"],
    ] as const) {
      byId(id).ariaDisabled = String(status?.[id] === undefined);
      byId(id).title = `${[name, status?.[id]].filter(Boolean).join(": ")} (${keys})`;
    }
  });
}
