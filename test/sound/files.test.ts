import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { basename, join } from "node:path";
import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { InputError } from "../../src/base/errors.js";
import { decodeSounds } from "../../src/sound/decode.js";
import { readSoundHeader } from "../../src/sound/header.js";
import { soundLength } from "../../src/sound/measure.js";
import { prepareMix } from "../../src/sound/mix-file.js";
import { ffmpegs } from "../support/ffmpeg.js";
import { scratchFolder } from "../support/scratch.js";
import { convert, findSweep, mix, RATE, saveWav, sweep } from "./support.js";

const SECONDS = 0.31;
const source = saveWav(SECONDS, sweep);
const BOTH = "-af pan=stereo|c0=c0|c1=c0";
const WITH_HEADER = [
  ["8k.wav", "-ar 8000 -c:a pcm_u8"],
  ["96k.wav", `${BOTH} -ar 96000 -c:a pcm_s24le`],
  ["surround.wav", "-af pan=5.1|FL=c0|FR=c0"],
  ["a.flac", "-ar 22050"],
  ["mono.mp3", "-ar 22050 -q:a 0"],
  ["stereo.mp3", `${BOTH} -ar 44100 -q:a 0`],
  ["a.m4a", `${BOTH} -ar 44100`],
  ["a.ogg", "-ar 44100"],
  ["a.opus", ""],
];
const WITHOUT = [
  ["a.aiff", ""],
  ["a.au", ""],
];
const files = convert(source, [...WITH_HEADER, ...WITHOUT]);
const unstated = convert(source, [
  ["bare.aac", "-ar 44100"],
  ["bare.mp3", "-ar 22050 -b:a 128k -write_xing 0"],
  ["unedited.m4a", "-use_editlist 0"],
  ["fragments.m4a", "-movflags empty_moov"],
  ["unsigned.aac", "-flags +bitexact"],
  ["a.mp2", ""],
]);
const quiet = { warn: (message) => expect.fail(message) };
const soundLengths = (paths, ffmpeg) =>
  Promise.all(paths.map((path) => soundLength(path, readFileSync(path), { ffmpeg, ...quiet })));

it("reads the length from a header, with no ffmpeg", async () => {
  const lengths = await soundLengths(files.slice(0, WITH_HEADER.length), "no-such-ffmpeg");
  for (const length of lengths) expect(length).toBeCloseTo(SECONDS, 4);
});

it("takes a WAV's length from its size if it was written to a pipe, and doubts an MP3 that has grown", () => {
  const [piped, twice] = ["piped.wav", "twice.mp3"].map((name) => join(scratchFolder(), name));
  writeFileSync(piped, readFileSync(source).fill(0xff, 40, 44));
  writeFileSync(twice, Buffer.concat([readFileSync(files[4]), readFileSync(files[4])]));
  expect(readSoundHeader(piped).seconds).toBe(SECONDS);
  expect(readSoundHeader(twice)).toEqual({});
});

it("never fails on a header that is cut off or damaged", () => {
  const path = join(scratchFolder(), "damaged");
  const check = (file, place, byte, isCut) => {
    const bytes = readFileSync(file);
    const at = (place + bytes.length) % bytes.length;
    writeFileSync(path, isCut ? bytes.subarray(0, at) : bytes.fill(byte, at, Math.min(at + 4, bytes.length)));
    const seconds = readSoundHeader(path)?.seconds ?? 1;
    expect(seconds > 0 && Number.isFinite(seconds)).toBe(true);
  };
  const damage = [fc.integer({ min: -800, max: 200 }), fc.constantFrom(0, 1, 0x80, 0xff), fc.boolean()];
  fc.assert(fc.property(fc.constantFrom(...files), ...damage, check), { seed: 1, numRuns: 400 });
});

describe.each(ffmpegs)("%s", (_, ffmpeg) => {
  it("starts each kind of file at its time and level, on both sides", async () => {
    const at = (index) => 0.1003 + index / 2;
    const { left, right, warnings } = await mix(
      ffmpeg,
      files.map((file, index) => ({ file, at: at(index) })),
      6,
    );
    expect(warnings).toEqual([]);
    files.forEach((file, index) => {
      const { late, gain } = findSweep(index % 2 ? left : right, at(index));
      expect(Math.abs(late), basename(file)).toBeLessThan(0.0001);
      expect(Math.abs(gain - 1), basename(file)).toBeLessThan(0.03);
    });
  });

  it("drops the padding of an encoder that it knows, and warns of any other", async () => {
    const { left, warnings } = await mix(
      ffmpeg,
      unstated.map((file, index) => ({ file, at: index / 2 })),
      3,
    );
    for (const index of [0, 1, 2, 3])
      expect(Math.abs(findSweep(left, index / 2).late), unstated[index]).toBeLessThan(0.0001);
    expect(warnings.map((warning) => warning.match(/[\w.]+(?= does not say)/)?.[0]).sort()).toEqual([
      "a.mp2",
      "unsigned.aac",
    ]);
  });

  it("decodes as much as a header says, and measures the other files", async () => {
    const folder = scratchFolder();
    const requests = files.map((file) => ({ file, input: file, output: join(folder, basename(file)), seconds: 9 }));
    const decoded = await decodeSounds(requests, { ffmpeg, ...quiet });
    const lengths = await soundLengths(files, ffmpeg);
    files.forEach((file, index) => {
      // ffmpeg may be out by a packet at the end of AAC and Vorbis, where a mix goes by the header.
      expect(Math.abs(decoded[index].count - lengths[index] * RATE), file).toBeLessThan(
        /m4a$|ogg$/.test(file) ? 1200 : 1.5,
      );
      expect(lengths[index], file).toBeCloseTo(SECONDS, 4);
    });
  });

  it("names a missing or bad file before any mixing", async () => {
    const folder = scratchFolder({ "empty.wav": "", "text.mp3": "ID3 is all that this has" });
    for (const name of ["missing.wav", "empty.wav", "text.mp3", "."]) {
      const file = join(folder, name);
      const prepared = prepareMix([{ file: source }, { file }], { from: 0, to: 1, duration: 1 }, scratchFolder(), {
        ffmpeg,
        ...quiet,
      });
      const error = await prepared.catch((error) => error);
      expect(error).toBeInstanceOf(InputError);
      expect(error.problems[0].location).toEqual({ file });
    }
  });

  it("says what it leaves out", async () => {
    const [cut, wide] = ["cut.flac", "wide.wav"].map((name) => join(scratchFolder(), name));
    writeFileSync(cut, readFileSync(files[3]).subarray(0, -1500));
    const header = readFileSync(source);
    header.writeUInt16LE(11, 22);
    header.writeUInt16LE(22, 32);
    writeFileSync(wide, header);
    const { warnings } = await mix(
      ffmpeg,
      [{ file: cut }, { file: wide }, { file: source, at: 2 }, { file: source, from: 1 }],
      1,
    );
    for (const words of [/cut\.flac is (damaged|cut off)/, /wide\.wav.*first two/, /film is over/, /nothing to play/]) {
      expect(warnings.join("\n")).toMatch(words);
    }
  });

  it("follows no playlist to a server", async () => {
    const asked = vi.fn((_, response) => response.end(readFileSync(files[4])));
    const server = createServer(asked);
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    const list = `#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\nhttp://127.0.0.1:${server.address().port}/a.mp3\n#EXT-X-ENDLIST\n`;
    const file = join(scratchFolder({ "song.m3u8": list }), "song.m3u8");
    await expect(mix(ffmpeg, [{ file }], 1).finally(() => server.close())).rejects.toThrow(
      /song\.m3u8: ffmpeg finds no sound/,
    );
    expect(asked).not.toHaveBeenCalled();
  });
});
