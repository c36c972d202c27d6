// A texture that changes with time. Its frames come from a file, which is read elsewhere.
import { AMOUNT, type TableOf } from "./field.js";
import type { Image, MaterialMaps } from "./material.js";

/** How a video's file is played on a clip's clock. */
export interface Playback {
  /** When it starts to play. Until then it shows its frame at `from`. */
  at?: number;
  /** Where it starts, in the file's own time. */
  from?: number;
  speed?: number;
  /** What follows its end. By default `hold`, but a GIF that loops in a browser does so here. */
  repeat?: "hold" | "loop" | "pingpong";
}

export const VIDEO_FILE = {
  type: "path",
  what: "a video",
  description: "An MP4, MOV, WebM, MKV or GIF file, or numbered images such as frames/%04d.png.",
} as const;

export const PLAYBACK_FIELDS = {
  at: { type: "time", description: "When the video starts to play. Default: 0." },
  from: { type: "time", min: 0, description: "Where the video starts, in its own time. Default: 0." },
  speed: { ...AMOUNT, description: "2 plays the video twice as fast. Default: 1." },
  repeat: {
    type: "word",
    words: ["hold", "loop", "pingpong"],
    description: "What follows the video's end. Default: hold, or loop for a GIF that loops.",
  },
} as const satisfies TableOf<Playback>;

/** A file of frames, with its playback. It comes from `loadVideo`. */
export interface Video {
  /** The whole file's length, in seconds. */
  readonly duration: number;
  /** Its width over its height, as a player shows it. */
  readonly aspect: number;
  readonly hasAlpha: boolean;
  /** The number of the frame that is current at a time of the clip. */
  frameAt(time: number): number;
  /** Frames with the same digest have the same texels. It throws an InputError if the file is damaged there. */
  digest(frame: number): string;
  /** It seeks, unless the frame is among the last few that were prefetched. Never edit the image. */
  image(frame: number): Image;
  /** Reads on to a frame, which is far quicker than seeking to each. */
  prefetch(frame: number): Promise<void>;
}

export interface VideoFrame {
  video: Video;
  frame: number;
}

/** They are in the order of their maps' names, however the material was written. */
export function videosIn(maps: MaterialMaps): Video[] {
  const playing = Object.entries(maps).filter(([, map]) => map?.video);
  return playing.sort(([a], [b]) => (a < b ? -1 : 1)).map(([, map]) => map.video);
}

export async function prefetchAll(frames: readonly VideoFrame[]): Promise<void> {
  await Promise.all(frames.map(({ video, frame }) => video.prefetch(frame)));
}

/** The same maps, with each video's frame at this time as a still image. */
export function stillMapsAt(maps: MaterialMaps, time: number): MaterialMaps {
  const entries = Object.entries(maps).map(([name, map]) => {
    if (!map?.video) return [name, map];
    const { video, ...still } = map;
    return [name, { ...still, image: video.image(video.frameAt(time)) }];
  });
  return Object.fromEntries(entries);
}
