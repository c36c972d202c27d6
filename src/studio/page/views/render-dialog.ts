// Renders the film from the page, and plays it at the end. The render goes on while the dialog is closed.
import { InputError } from "../../../base/errors.js";
import type { RenderStatus } from "../../protocol.js";
import { callApi } from "../client.js";
import { byId, counted, html, nameButton, onClick } from "../dom.js";
import { icon } from "../icons.js";
import { state, update, watch } from "../state.js";

export function showRenderDialog(): void {
  const [dialog, video] = [byId<HTMLDialogElement>("render-dialog"), byId<HTMLVideoElement>("film")];
  function showFailure(error: unknown): void {
    byId("render-state").textContent = error instanceof InputError ? error.message : "The studio does not answer.";
  }
  onClick("render", () => {
    update({ isPlaying: false });
    dialog.showModal();
  });
  nameButton(byId("close-render"), icon("close"), "Close");
  onClick("close-render", () => dialog.close());
  dialog.addEventListener("close", () => video.pause());
  onClick("render-final", () => callApi("render", { isDraft: false }).catch(showFailure));
  onClick("render-draft", () => callApi("render", { isDraft: true }).catch(showFailure));
  onClick("stop-render", () => callApi("stopRender", {}).catch(showFailure));

  watch(["status"], () => {
    const render = state.status?.render;
    const [isRunning, isDone] = [render?.state === "running", render?.state === "done"];
    const share = render?.total ? render.done / render.total : 0;
    const hadFocus = byId("render-buttons").contains(document.activeElement);
    byId("render").textContent = isRunning ? `Rendering ${Math.floor(100 * share)}%` : "Render";
    byId("render-final").hidden = byId("render-draft").hidden = isRunning;
    byId("stop-render").hidden = byId("render-progress").hidden = !isRunning;
    if (hadFocus && (document.activeElement as HTMLElement).offsetParent === null)
      byId(isRunning ? "stop-render" : "close-render").focus();
    byId<HTMLProgressElement>("render-progress").value = share;
    byId("render-state").textContent = describe(render);
    byId("render-messages").replaceChildren(...(render?.messages ?? []).map((message) => html("p", {}, message)));
    video.hidden = !isDone;
    if (render && isDone && !video.src.endsWith(render.id)) video.src = `api/film?${render.id}`;
  });
}

function describe(render: RenderStatus | undefined): string {
  if (!render) return "The film is written beside the script, under its name. It has the unsaved changes too.";
  const { file, done, total, secondsLeft: seconds } = render;
  const left =
    seconds === undefined
      ? ""
      : `, ${seconds < 90 ? `${Math.ceil(seconds)} s` : `${Math.round(seconds / 60)} min`} left`;
  return {
    running: total === 0 ? `Starting on ${file}…` : `${file}: ${done} of ${counted(total, "frame")}${left}`,
    done: `${file} is beside the script.`,
    stopped: `Stopped, with ${counted(done, "frame")} kept. The next render carries on from there.`,
    failed: `${file} could not be rendered.`,
  }[render.state];
}
