import type { PictureSpec } from "./video-spec.js";

/** One encoded frame. */
export interface Packet {
  data: Buffer;
  /** WebM keeps alpha in a second frame, beside the first. */
  alpha?: Buffer;
  /** The number of the frame that it shows. */
  frame: number;
  isKey: boolean;
}

export interface Track {
  /** What a decoder must know before these packets. */
  header: Buffer;
  /** In the order in which they are decoded. */
  packets: Packet[];
}

export interface Container {
  /** Throws if the file is cut off. */
  read(file: Buffer): Track;
  /** The bytes that start a stream of tracks with this header. */
  start(header: Buffer, spec: PictureSpec): Buffer;
  /** The bytes that carry a stream on, after its header and `earlier` packets. */
  write(packets: readonly Packet[], earlier: number, spec: PictureSpec): Buffer;
}
