// SubRip (.srt) and WebVTT (.vtt) files. docs/script/captions.md gives the rules.
import { InputError, type Problem } from "../../base/errors.js";
import type { FileSource } from "../../base/files.js";
import { LIMITS } from "../../base/limits.js";
import { formatCount } from "../../base/wording.js";
import type { CaptionPlace } from "../../scene/picture-frame.js";
import { fileError } from "../reading.js";
import { quote } from "../text.js";
import { readLines } from "../text-lines.js";
import { placeOf } from "./alignment.js";
import { readMarkup } from "./markup.js";
import { looksTimed, readTimingLine, TIMING_FORM } from "./timing-line.js";

/** One cue of a subtitle file. Times are seconds. */
export interface FileSubtitle {
  at: number;
  until: number;
  /** It has no markup, and is never empty. */
  text: string;
  place?: Extract<CaptionPlace, string>;
  /** The line of the file on which its words start. */
  line: number;
}

interface Line {
  number: number;
  text: string;
}

/** Lines that belong together: a subtitle, or something else if it has no `timing`. */
interface Block {
  /** The subtitle's number or name. */
  name?: Line;
  timing?: Line;
  lines: Line[];
}

const MOST_PROBLEMS = 20;

const isNumber = (line: Line | undefined): boolean => /^\d+\.?$/.test(line?.text ?? "");
const isWebVttNote = ({ text }: Line): boolean => /^(WEBVTT|NOTE|STYLE|REGION)(\s|$)/.test(text);

/** Reads the subtitles in order of time. One InputError lists the bad ones, each at its line. */
export async function readSubtitles(files: FileSource, file: string, warnings: Problem[]): Promise<FileSubtitle[]> {
  const lines = (await readLines(files, file, "a subtitle file")).map((text) => text.trim());
  const hasHeader = /^WEBVTT/.test(lines.find(Boolean) ?? "");
  if (!hasHeader && !lines.some((line) => line.includes("-->") || looksTimed(line))) {
    throw fileError(file, `has no times such as ${TIMING_FORM}. Save subtitles as SubRip (.srt) or WebVTT (.vtt).`);
  }
  const isWebVtt = hasHeader || /\.vtt$/i.test(file);
  const subtitles: FileSubtitle[] = [];
  const problems: Problem[] = [];
  const ignored = new Map<string, Problem>();
  for (const block of blocksOf(lines, isWebVtt)) {
    const { timing, lines: words } = block;
    if (!timing && isWebVtt && isWebVttNote(words[0])) continue;
    const location = { file, line: (timing ?? words[isNumber(words[0]) && words[1] ? 1 : 0]).number };
    try {
      if (!timing) throw untimed(lines[location.line - 1]);
      const { at, until, ...settings } = readTimingLine(timing.text);
      for (const setting of settings.ignored) {
        const [name] = setting.split(":");
        if (!ignored.has(name)) ignored.set(name, { message: `The setting ${quote(setting)} is not used.`, location });
      }
      const { text, alignment = settings.alignment } = readMarkup(words.map((line) => line.text).join("\n"));
      const place = placeOf(alignment);
      if (text !== "") subtitles.push({ at, until, text, ...(place && { place }), line: words[0].number });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (problems.push({ message: error.message, location }) >= MOST_PROBLEMS) break;
    }
    if (subtitles.length > LIMITS.subtitles) {
      throw new InputError({
        message: `The file passes the limit of ${formatCount(LIMITS.subtitles)} subtitles.`,
        location,
      });
    }
  }
  if (problems.length > 0) throw new InputError(problems);
  warnings.push(...[...ignored.values()].slice(0, MOST_PROBLEMS));
  if (subtitles.length === 0) warnings.push({ message: "The file has no subtitles.", location: { file } });
  return subtitles.sort((a, b) => a.at - b.at);
}

function untimed(text: string): InputError {
  const advice = "If it belongs to the subtitle above, remove the empty line before it.";
  return new InputError(`A subtitle needs times such as ${TIMING_FORM} here, not ${quote(text)}. ${advice}`);
}

/** An empty line ends a block, and a line of times starts a subtitle even where the empty line is missing. */
function blocksOf(lines: readonly string[], isWebVtt: boolean): Block[] {
  const blocks: Block[] = [];
  for (const [index, text] of lines.entries()) {
    if (text === "") continue;
    const line = { number: index + 1, text };
    const last = blocks.at(-1);
    const followsOn = Boolean(lines[index - 1]);
    if (looksTimed(text) && !(isWebVtt && isWebVttNote(line))) {
      const name = last && takeName(last, followsOn, isWebVtt);
      if (last && !last.timing && last.lines.length === 0) blocks.pop();
      blocks.push({ name, timing: line, lines: [] });
    } else if (last && followsOn) last.lines.push(line);
    else blocks.push({ lines: [line] });
  }
  return blocks;
}

/** Takes the next subtitle's number or name off the end of the block before its times. */
function takeName({ name, timing, lines }: Block, followsOn: boolean, isWebVtt: boolean): Line | undefined {
  // In a file whose subtitles have no numbers, a last line of "42" is words.
  if (timing) return followsOn && isNumber(name) && isNumber(lines.at(-1)) ? lines.pop() : undefined;
  const isName = lines.length === 1 && (isNumber(lines[0]) || (followsOn && isWebVtt));
  return isName ? lines.pop() : undefined;
}
