// Divides a render's frames into stretches, and gives each of their scenes a source of pictures: this machine, or a farm.
import type { Scene } from "../anim/scene-settings.js";
import { packPicture } from "../cache/packed-picture.js";
import type { SceneRenderer } from "../render/scene-renderer.js";
import type { SharedEngine } from "../render/shared-engine.js";
import { type ShownScene, ShownScenes } from "../render/shown-scenes.js";
import type { ClipPlan } from "./clip-plan.js";
import type { EntryStore } from "./entry-store.js";
import { journalLine } from "./journal.js";
import type { PictureRequest, TracedPicture } from "./picture-source.js";
import type { ProgressCounter } from "./progress.js";
import { ScenePictures } from "./scene-pictures.js";
import type { Stretch } from "./stretch.js";

/** What all the scenes of one render share. */
interface Context {
  engine: SharedEngine;
  store: EntryStore;
  progress: ProgressCounter;
  farm?: string;
  signal: AbortSignal;
  warn(message: string): void;
}

/** A scene is loaded only when its turn comes. A frame's fingerprint is worked out when the destination asks for it. */
export async function* stretchesOf(scene: Scene, plan: ClipPlan, context: Context): AsyncGenerator<Stretch, void> {
  const { engine, store, signal } = context;
  const film = new ShownScenes(engine, scene, plan.settings, true);
  let open = new Map<ShownScene, ScenePictures>();
  try {
    for (const frames of film.divide(plan.frames)) {
      const shown = await film.at(frames[0]);
      open = new Map(shown.map((each) => [each, open.get(each) ?? picturesOf(each, plan, context)]));
      const scenes = [...open].map(([{ start }, pictures]) => ({ start, pictures }));
      yield {
        frames,
        scenes,
        isFlat: !shown.some(hasNodes),
        fingerprint: (frame) =>
          film.fingerprint(
            frame,
            shown,
            scenes.map(({ pictures, start }) => pictures.nameOf(frame - start)),
          ),
        finish(frame, pictures) {
          store.isBypassed ||= film.isEdited(shown);
          return film.finish(frame, shown, pictures, signal);
        },
      };
    }
  } finally {
    for (const pictures of open.values()) await pictures.close();
  }
}

const hasNodes = ({ renderer }: ShownScene): boolean => renderer.planner.scene.instances.length > 0;

function picturesOf(scene: ShownScene, plan: ClipPlan, context: Context): ScenePictures {
  const { renderer, start } = scene;
  const { store, progress, farm, signal } = context;
  const hasRays = hasNodes(scene);
  return new ScenePictures(renderer, {
    ...{ store, signal, linear: plan.output.format === "exr" },
    source: (request) =>
      hasRays && farm !== undefined ? fromFarm(renderer, request, farm, plan, context) : traced(renderer, request),
    async onTraced({ frame, name, bytes, isEarly }): Promise<void> {
      progress.addPicture(hasRays ? { frame: start + frame, bytes } : undefined);
      if (!isEarly) return;
      await store.unfinished.note(journalLine.picture(start + frame, name));
      progress.addDone(start + frame);
    },
  });
}

async function* traced(
  renderer: SceneRenderer,
  { frames, ...options }: PictureRequest,
): AsyncGenerator<TracedPicture, void> {
  for await (const picture of renderer.pictures(frames, options)) {
    yield { frame: picture.frame, packed: await packPicture(picture), picture };
  }
}

async function* fromFarm(
  renderer: SceneRenderer,
  request: PictureRequest,
  url: string,
  plan: ClipPlan,
  { engine, warn }: Context,
): AsyncGenerator<TracedPicture, void> {
  const { farmPictures } = await import("./farm/submitter.js");
  yield* farmPictures(renderer, request, { url, plan, ...engine.accelerator, warn });
}
