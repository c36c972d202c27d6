import { CAPTION_FIELDS } from "../../scene/caption.js";
import { fields } from "./basics.js";
import { schemasOf } from "./tables.js";

export const caption = fields("a caption", schemasOf(CAPTION_FIELDS));
