// A figure lasts for many frames, but a video in it shows another image in each.
import type { VideoFrame } from "../scene/video.js";
import type { DisplayList, Figure } from "./display-list.js";

const withVideo = new WeakMap<Figure, boolean>();

function hasVideo(figure: Figure): boolean {
  const found = withVideo.get(figure) ?? figure.some(({ outline }) => outline.video);
  withVideo.set(figure, found);
  return found;
}

/** Gives each outline that has a video the frame that is current at this time. */
export function withVideoFrames(list: DisplayList, time: number): DisplayList {
  return list.map((item) => {
    if (!("figure" in item)) {
      return {
        ...item,
        items: withVideoFrames(item.items, time),
        window: item.window && withVideoFrames(item.window, time),
      };
    }
    if (!hasVideo(item.figure)) return item;
    const figure = item.figure.map(({ outline, ...rest }) => ({
      ...rest,
      outline: outline.video ? { ...outline, frame: outline.video.frameAt(time) } : outline,
    }));
    return { ...item, figure };
  });
}

export function videoFramesIn(list: DisplayList): VideoFrame[] {
  return list.flatMap((item) => {
    if (!("figure" in item)) return videoFramesIn([...item.items, ...(item.window ?? [])]);
    if (!hasVideo(item.figure)) return [];
    return item.figure.flatMap(({ outline: { video, frame = 0 } }) => (video ? { video, frame } : []));
  });
}
