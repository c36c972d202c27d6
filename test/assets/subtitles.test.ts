import { describe, expect, it } from "vitest";
import { memoryFiles } from "../../bench/support/memory-files.js";
import { readSubtitles } from "../../src/assets/subtitles/read-subtitles.js";

async function read(content, name = "a.srt", warnings = []) {
  const subtitles = await readSubtitles(memoryFiles({ [name]: content }), name, warnings);
  return subtitles.map(({ line, ...rest }) => rest);
}

const CLEAN = "1\n00:00:01,000 --> 00:00:02,500\nCafé “noir”\n42\n\n2\n01:02:03,004 --> 01:02:04,000\nEnd\n";
const MEANT = [
  { at: 1, until: 2.5, text: "Café “noir”\n42" },
  { at: 3723.004, until: 3724, text: "End" },
];
const one = async (words, settings = "") => (await read(`00:01.000 --> 00:02.000 ${settings}\n${words}`, "a.vtt"))[0];

describe("a subtitle file", () => {
  it.each([
    ["clean", CLEAN],
    ["with a byte-order mark", `\ufeff${CLEAN}`],
    ["in UTF-16", Buffer.from(`\ufeff${CLEAN}`, "utf16le")],
    ["in big-endian UTF-16 with no mark", Buffer.from(CLEAN, "utf16le").swap16()],
    ["in Windows-1252", Buffer.from(CLEAN.replace("“", "\x93").replace("”", "\x94"), "latin1")],
    ["with CRLF", CLEAN.replaceAll("\n", "\r\n")],
    ["with CR", CLEAN.replaceAll("\n", "\r")],
    ["with no numbers", CLEAN.replace(/^\d\n/gm, "")],
    ["with no empty lines", CLEAN.replace("\n\n", "\n")],
    ["with neither", CLEAN.replace(/^\d?\n/gm, "")],
    ["with points", CLEAN.replaceAll(",", ".")],
    ["with short times", CLEAN.replace("00:00:01,000 --> 00:00:02,500", "0:01-->0:0:2,5")],
    ["with spaces", `\n \n${CLEAN.replaceAll("\n", " \t\n ")}`],
    ["out of order", CLEAN.split("\n\n").reverse().join("\n\n")],
    ["joined from two", CLEAN.replace("\n\n", "\n\n\ufeff")],
    ["with an empty subtitle", `0\n00:00:00,000 --> 00:00:01,000\n\n${CLEAN}`],
  ])("reads %s", async (_, content) => expect(await read(content)).toEqual(MEANT));

  it("skips WebVTT's header, notes, styles, regions and names", async () => {
    const header =
      "WEBVTT - a talk\nKind: captions\n\nSTYLE\n::cue { color: red }\n\nREGION\nid:a\n\nNOTE two\nlines\n\n";
    const body = CLEAN.replace("1\n", "the start\n").replace("\n\n", "\n\nNOTE at 00:05 --> later\n\n");
    expect(await read(header + body, "a.vtt")).toEqual(MEANT);
  });

  it.each([
    ['<i>a</i> <B>b</B> <font color="#f00">c</font>', "a b c"],
    ["<v.loud Ann Lee>a <c.red.big>b</c><00:00:01.500> <lang en>c</lang></v>", "a b c"],
    ["a < b > c, List<T> --> {x}", "a < b > c, List<T> --> {x}"],
    ["&lt;i&gt; &amp;lt; &eacute;&#233;&#xE9; R&D &copy", "<i> &lt; ééé R&D &copy"],
    ["{\\i1}a\\Nb{\\i0}<br/>c", "a\nb\nc"],
    ["<ruby>a<rt>b</rt></ruby>", "a(b)"],
  ])("takes the markup out of %s", async (words, text) => expect((await one(words)).text).toBe(text));

  it.each([
    ["{\\an8}a", "", "top"],
    ["{\\b1\\an1}a", "", "bottom-left"],
    ["{\\an6}a", "", "right"],
    ["{\\a7}a", "", "top-right"],
    ["a", "line:0", "top"],
    ["a", "line:-2 align:end", "bottom-right"],
    ["a", "line:50%,center position:10% size:40%", "left"],
    ["a", "align:center position:50%", undefined],
  ])("places %s %s", async (words, settings, place) => expect((await one(words, settings)).place).toBe(place));

  it("warns of a setting that it does not use", async () => {
    const warnings = [];
    await read("WEBVTT\n\n00:01.000 --> 00:02.000 vertical:rl\na", "a.vtt", warnings);
    expect(warnings).toEqual([{ message: expect.stringContaining("vertical"), location: { file: "a.vtt", line: 3 } }]);
  });

  it.each([
    ["01:02:03,004 -> 01:02:04,000", /times are written as/],
    ["01:02:03,004 01:02:04,000", /times are written as/],
    ["01:02:03,004 --> 01:02:03,004", /not after its start/],
    ["01:02:63,004 --> 01:03:04,000", /"01:02:63,004" is not a time/],
    ["01:02:03:12 --> 01:02:04:00", /is not a time/],
    ["01:02:03,004 -->", /is not a time/],
    ["01:02:03,004 --> 01:02:04,000 Hello", /"Hello" follows the times/],
    ["No times", /needs times/],
  ])("refuses %s at its line", async (line, message) => {
    const { problems } = await read(CLEAN.replace(/^01:.*/m, line)).catch((error) => error);
    expect(problems).toEqual([{ message: expect.stringMatching(message), location: { file: "a.srt", line: 7 } }]);
  });

  it("refuses words that belong to no subtitle, and other kinds of file", async () => {
    await expect(read(CLEAN.replace("\n42", "\n\nstray"))).rejects.toThrow(/^a.srt:5: .*"stray"/);
    await expect(read("[Script Info]\nTitle: a")).rejects.toThrow(/Save subtitles as SubRip/);
    await expect(read("")).rejects.toThrow(/is empty/);
  });
});
