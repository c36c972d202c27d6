import { svg } from "./dom.js";

const PATHS = {
  group: "M8 2v12M2 8h12",
  shape: "M2.5 8a5.5 5.5 0 1 0 11 0a5.5 5.5 0 1 0-11 0M2.5 8c2 2.6 9 2.6 11 0",
  mesh: "M8 2l5.5 3v6L8 14l-5.5-3V5zM2.5 5L8 8l5.5-3M8 8v6",
  light:
    "M5.5 8a2.5 2.5 0 1 0 5 0a2.5 2.5 0 1 0-5 0M8 1.5v1.5M8 13v1.5M1.5 8H3M13 8h1.5M3.4 3.4l1 1M11.6 11.6l1 1M3.4 12.6l1-1M11.6 4.4l1-1",
  camera: "M2 4.5h8v7H2zM10 7l4-2v6l-4-2",
  chevron: "M6.5 4.5L10 8l-3.5 3.5",
  play: "M5 3l8 5-8 5z",
  pause: "M4.5 3.5H6v9H4.5zM10 3.5h1.5v9H10z",
  previous: "M6 4.5L2.5 8L6 11.5M10.5 5l3 3-3 3-3-3z",
  next: "M10 4.5L13.5 8L10 11.5M5.5 5l3 3-3 3-3-3z",
  redo: "M10 3.5l3 3-3 3M13 6.5H6.5a3 3 0 0 0 0 6H9",
  move: "M8 1.5v13M1.5 8h13M6 3.5l2-2 2 2M6 12.5l2 2 2-2M3.5 6l-2 2 2 2M12.5 6l2 2-2 2",
  turn: "M13 8a5 5 0 1 1-1.7-3.8M11.8 1.6v3h-3",
  scale: "M2.5 8.5h5v5h-5zM9.5 2.5h4v4M13.5 2.5L9 7",
  sound: "M2.5 6h2.2L8 3.2v9.6L4.7 10H2.5zM10.5 6a3 3 0 0 1 0 4M12.3 4.2a5.5 5.5 0 0 1 0 7.6",
  muted: "M2.5 6h2.2L8 3.2v9.6L4.7 10H2.5zM10.5 6.2l3.6 3.6M14.1 6.2l-3.6 3.6",
  cue: "M4 14V2.5h8l-2 2.7 2 2.8H4",
  key: "M8 3l5 5-5 5-5-5z",
  closer: "M3.5 8h9M8 3.5v9",
  further: "M3.5 8h9",
  close: "M4 4l8 8M12 4l-8 8",
  undo: "M6 3.5l-3 3 3 3M3 6.5h6.5a3 3 0 0 1 0 6H7",
};

export function icon(name: keyof typeof PATHS): SVGSVGElement {
  const attributes = { class: `icon icon-${name}`, viewBox: "0 0 16 16", "aria-hidden": "true" };
  return svg("svg", attributes, svg("path", { d: PATHS[name] }));
}
