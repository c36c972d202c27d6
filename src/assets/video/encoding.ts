// What the numbers in a video's frames mean, from the line in which ffmpeg describes its stream.

export interface Encoding {
  /** ffmpeg's name for the layout that frames are read in. It is the decoder's own, if that is planes of Y'CbCr. */
  pixelFormat: string;
  hasAlpha: boolean;
  /** This is left out for `rgba`. */
  yCbCr?: YCbCr;
}

export interface YCbCr {
  bits: number;
  /** By how many halvings the planes of colour are narrower, and lower. */
  subsampling: readonly [across: number, down: number];
  isFullRange: boolean;
  matrix: "bt601" | "bt709" | "bt2020";
  /** The transfer functions of ordinary video are shown as sRGB's, as browsers show them. */
  transfer: "srgb" | "pq" | "hlg";
  primaries: "bt709" | "p3" | "bt2020";
}

export const RGBA: Encoding = { pixelFormat: "rgba", hasAlpha: true };

const SUBSAMPLINGS: Record<string, YCbCr["subsampling"]> = { 420: [1, 1], 422: [1, 0], 444: [0, 0] };
const MATRICES: Record<string, YCbCr["matrix"]> = {
  bt709: "bt709",
  bt470bg: "bt601",
  smpte170m: "bt601",
  bt2020nc: "bt2020",
};
const TRANSFERS: Record<string, YCbCr["transfer"]> = { smpte2084: "pq", "arib-std-b67": "hlg" };
const PRIMARIES: Record<string, YCbCr["primaries"]> = { smpte431: "p3", smpte432: "p3", bt2020: "bt2020" };
/** Players take a video that is larger than this, and names no matrix, for BT.709. */
const LARGEST_BT601_SIDE = 576;

/** The numbers of ITU-T H.273, by ffmpeg's names. The three tags share them as far as they matter here. */
const CODES: Record<number, string> = {
  1: "bt709",
  5: "bt470bg",
  6: "smpte170m",
  12: "smpte432",
  16: "smpte2084",
  18: "arib-std-b67",
};

/** Gives a QuickTime file's own tags as ffmpeg would word them. It forgets them where a ProRes frame's header has none. */
export function colorBoxOf(bytes: Uint8Array): string | undefined {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const at = file.lastIndexOf("colrnclc");
  if (at < 0 || at + 14 > file.length) return undefined;
  const [primaries, transfer, matrix] = [8, 10, 12].map((offset) => file.readUInt16BE(at + offset));
  const names = [
    matrix === 9 ? "bt2020nc" : CODES[matrix],
    primaries === 9 ? "bt2020" : CODES[primaries],
    CODES[transfer],
  ];
  return names.map((name) => name ?? "unknown").join("/");
}

export function describeStream(
  log: string,
  shortSide: number,
  colorBox = "",
): { encoding: Encoding; decoder?: string; warnings: string[] } {
  const [input] = log.split(/^.*Output #0/m);
  const line = /^\[info\] {3,5}Stream #0:\d+\S*: Video: (?!.*attached pic)(\w+)[^,]*, (\w+)(?:\((.*?)\))?/m.exec(input);
  const [, codec, given = "", details = ""] = line ?? [];
  // Only libvpx's decoders read a WebM's alpha.
  const decoder = /alpha_mode *: 1/i.test(input) ? { vp8: "libvpx", vp9: "libvpx-vp9" }[codec ?? ""] : undefined;
  const format = decoder ? "yuva420p" : given;
  if (!/^(yu[vy]|uyvy|nv\d)/.test(format)) {
    return { encoding: { ...RGBA, hasAlpha: /rgba|bgra|argb|abgr|gbrap|pal8|^ya/.test(format) }, warnings: [] };
  }
  const [, sampling, bits = 8] = /^yuv[aj]?(420|422|444)p(?:(\d+)le)?$/.exec(format) ?? [];
  const parts = details.split(", ");
  // ffmpeg gives one name where the matrix, the primaries and the transfer function share it.
  const [named, primaries = named, transfer = named] = (
    parts.find((part) => /\/|^(bt|smpte)/.test(part)) ?? colorBox
  ).split("/");
  // Unless it is told otherwise, ffmpeg itself encodes by BT.601 and says nothing.
  const isLarge = shortSide > LARGEST_BT601_SIDE;
  const matrix = MATRICES[named] ?? (isLarge && !/encoder *: Lavf/i.test(input) ? "bt709" : "bt601");
  const yCbCr: YCbCr = {
    bits: Number(bits),
    subsampling: SUBSAMPLINGS[sampling ?? 444],
    isFullRange: format.startsWith("yuvj") || parts.includes("pc"),
    matrix,
    transfer: TRANSFERS[transfer] ?? "srgb",
    primaries: PRIMARIES[primaries] ?? "bt709",
  };
  const warnings: string[] = [];
  if (yCbCr.transfer !== "srgb") warnings.push("is HDR, so it is tone-mapped. For exact colours, export it as SDR.");
  if (!MATRICES[named] && (isLarge || !/^(|unknown|reserved)$/.test(named))) {
    warnings.push(
      `names no usual colour matrix, so BT.${matrix.slice(2)} is taken. If its colours are off, export it as BT.709.`,
    );
  }
  const pixelFormat = sampling ? format : format.startsWith("yuvj") ? "yuvj444p" : "yuv444p";
  return { encoding: { pixelFormat, hasAlpha: pixelFormat.startsWith("yuva"), yCbCr }, decoder, warnings };
}
