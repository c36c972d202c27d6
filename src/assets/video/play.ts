// A file's frames on a clip's clock.
import { formatProblem, InputError, type Location } from "../../base/errors.js";
import type { ImageTexture } from "../../scene/material.js";
import { lazyImage } from "../../scene/texels.js";
import { frameTime } from "../../scene/timing.js";
import type { Playback, Video } from "../../scene/video.js";
import { fileError } from "../reading.js";
import type { Footage } from "./footage.js";
import { FrameReader } from "./frame-reader.js";
import { lastUpTo } from "./source.js";

export interface PlayOptions extends Playback {
  /** The clip's rate, at which a sequence of images plays. */
  fps: number;
  /** Gives the place in a script that is to blame for damage that is found later. */
  locate?(): Location;
}

export type VideoTexture = Required<Pick<ImageTexture, "image" | "video">>;

/** A time that should fall on a frame's start may miss it by rounding. */
const NUDGE = 1e-7;

/** Those who play a file alike share its stream and its frames. */
const played = new WeakMap<Footage, Map<string, VideoTexture>>();

/** The texture's `image` is the first frame that it shows, for whatever cannot play a video. */
export function play(footage: Footage, options: PlayOptions): VideoTexture {
  const key = JSON.stringify([options.at, options.from, options.speed, options.repeat, options.fps]);
  const known = played.get(footage) ?? new Map<string, VideoTexture>();
  const texture = known.get(key) ?? newTexture(footage, options);
  played.set(footage, known.set(key, texture));
  return texture;
}

function newTexture(footage: Footage, options: PlayOptions): VideoTexture {
  const { source, count } = footage;
  const { at = 0, from = 0, speed = 1, repeat = source.loops ? "loop" : "hold", fps, locate } = options;
  const times = source.isSequence ? source.times.map((frame) => frameTime(frame, fps)) : source.times;
  const duration = times[count];
  if (from >= duration)
    throw fileError(footage.file, `it lasts ${duration.toFixed(2)} s, so it has nothing from ${from} s on`);
  const [length, nudge] = [duration - from, NUDGE + source.rounding];
  const reader = new FrameReader(footage);

  function frameAt(time: number): number {
    const elapsed = Math.max(0, (time - at) * speed) + nudge;
    const within = repeat === "hold" ? elapsed : elapsed % length;
    const isReturning = repeat === "pingpong" && Math.floor(elapsed / length) % 2 === 1;
    // On the way back, a frame is current from its end, so each lasts as long as it did.
    const moment = isReturning ? Math.max(from + nudge, duration - within) : from + within;
    return lastUpTo(times, moment, count);
  }

  function located<Result>(read: () => Result): Result {
    try {
      return read();
    } catch (error) {
      if (!locate || !(error instanceof InputError)) throw error;
      throw new InputError({ message: formatProblem(error.problems[0]), location: locate() });
    }
  }

  const video: Video = {
    ...{ duration, aspect: footage.aspect, hasAlpha: source.encoding.hasAlpha, frameAt },
    digest: (frame) => located(() => footage.digest(frame)),
    image: (frame) => located(() => reader.image(frame)),
    prefetch: (frame) => reader.prefetch(frame).catch(() => {}), // Reading its image says what is wrong.
  };
  const image = lazyImage(...footage.size, (into, offset) => {
    into.set(video.image(frameAt(at)).data.subarray(offset, offset + into.length));
  });
  return { image, video };
}
