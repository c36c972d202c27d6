import { resolve } from "node:path";

export const words = (text: string): string[] => text.split(" ").filter(Boolean);

export const QUIET = words("-hide_banner -loglevel error -nostdin -y");

/** Keeps a name such as `-y.mp4` or `concat:a.wav` from being read as an option or a protocol. */
export const fileArgument = (path: string): string => `file:${resolve(path)}`;

/** A playlist that poses as another kind of file may not reach for the network. */
export const fileInput = (path: string): string[] => ["-protocol_whitelist", "file", "-i", fileArgument(path)];
