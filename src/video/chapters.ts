import type { Chapter } from "../scene/soundtrack.js";

/**
 * Chapters in ffmpeg's metadata format. Times are in milliseconds, and in order. An MP4 keeps only how long each lasts,
 * so each runs until the next starts, and one with no name fills any time before the first.
 */
export function chapterFile(chapters: readonly Chapter[]): string {
  const all = chapters[0].from > 0 ? [{ name: "", from: 0, to: 0 }, ...chapters] : chapters;
  const entries = all.map(({ name, from, to }, index) => {
    // Some versions take any backslash before a line's end to escape it. A NUL parts the two, and ends the name.
    const title = name.replace(/[=;#\\\n]/g, "\\$&").replace(/\\$/, "\\\\\0");
    const end = all[index + 1]?.from ?? to;
    return end > from ? `[CHAPTER]\nTIMEBASE=1/1000\nSTART=${from}\nEND=${end}\ntitle=${title}\n` : "";
  });
  return `;FFMETADATA1\n${entries.join("")}`;
}
