import { PLACE } from "../scene/picture-frame.js";

export const OVERLAY_PREFIX = "overlay/";

/** The fields of a node that have a meaning only in the overlay. */
export const OVERLAY_FIELDS = {
  color: {
    type: "color",
    max: 1,
    default: [1, 1, 1],
    keyed: true,
    description: "In the overlay: its colour. Children inherit it. Default: white.",
  },
  place: { ...PLACE, description: `In the overlay: where its bounds go. ${PLACE.description}` },
  pin: { type: "node", description: "In the overlay: a node of the scene. Its origin goes where that one's is seen." },
  clip: { type: "flag", description: "In the overlay: true makes it a window, and its siblings show only inside it." },
} as const;
