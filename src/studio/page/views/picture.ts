import { byId, counted } from "../dom.js";
import { state, watch } from "../state.js";

export function showPicture(): void {
  const canvas = byId<HTMLCanvasElement>("picture");
  watch(["shown"], () => {
    const { shown, scene } = state;
    byId("frame").hidden = !shown;
    if (!shown || !scene) return;
    byId("frame").style.setProperty("--aspect", String(scene.size[0] / scene.size[1]));
    canvas.width = shown.image.width;
    canvas.height = shown.image.height;
    canvas.getContext("2d")?.putImageData(shown.image, 0, 0);
    // These attributes are for programs that drive the page.
    const { info, version, posed } = shown;
    Object.assign(canvas.dataset, { frame: info.frame, relit: info.isRelit, version, posed: posed?.value ?? "" });
  });

  watch(["shown", "isWorking", "isPlaying", "status", "failures"], () => {
    const isBroken = state.failures.length > 0 || state.status?.problems.some(({ isWarning }) => !isWarning);
    byId("waiting").hidden = state.shown !== undefined;
    byId("waiting").textContent = isBroken ? "The picture appears once the script is mended." : "Loading…";
    const quality = byId("quality");
    quality.textContent = describeQuality();
    quality.dataset.state = state.isPlaying ? "playing" : state.isWorking ? "working" : "done";
    const notes = byId("notes");
    notes.textContent = notes.title = state.shown?.info.notes.join(" ") ?? "";
  });
}

function describeQuality(): string {
  if (!state.shown) return "";
  const { width, height, samples, isRelit, isFinal } = state.shown.info;
  const phase = state.isPlaying ? "Draft" : state.isWorking ? "Refining" : isFinal ? "Final" : "Stopped";
  return [phase, `${width} × ${height}`, counted(samples, "sample"), ...(isRelit ? ["relit"] : [])].join(" · ");
}
