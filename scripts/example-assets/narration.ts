// The voice, cues, subtitles and music of examples/circle.yaml. It needs espeak-ng and ffmpeg.
import { execFileSync } from "node:child_process";

const RATE = 16_000;
/** Seconds of silence before a scene's first line, and after each line. A transition falls in them. */
const PAUSE = 0.7;

/** Each scene's lines, by the names of their cues. */
const LINES: Record<string, Record<string, string>> = {
  question: { ask: "How much room is there inside a circle?" },
  slices: { cut: "Cut it into thin slices.", row: "Then lay them in a row, up and down." },
  rectangle: { high: "That is almost a rectangle, one radius high,", wide: "and half the way round wide." },
  answer: { area: "So the area is pi r squared." },
};

const ffmpeg = (words: string, input: Uint8Array): Buffer =>
  execFileSync("ffmpeg", `-v error ${words} -fflags +bitexact -`.split(" "), { input });

const encoded = (samples: Uint8Array): Buffer =>
  ffmpeg(`-f s16le -ar ${RATE} -ac 1 -i - -c:a libopus -b:a 14k -f ogg`, samples);

const spoken = (text: string): Buffer =>
  ffmpeg(`-i - -ar ${RATE} -f s16le`, execFileSync("espeak-ng", ["--stdout", "-s", "155", "-a", "70", text]));

const clock = (seconds: number): string => new Date(1000 * seconds).toISOString().slice(11, 23).replace(".", ",");

function sceneFiles(scene: string, lines: Record<string, string>): [string, Uint8Array][] {
  const silence = Buffer.alloc(2 * Math.round(PAUSE * RATE));
  let [samples, labels, subtitles] = [silence, "", ""];
  for (const [index, [cue, text]] of Object.entries(lines).entries()) {
    const line = spoken(text);
    const [from, to] = [samples.length, samples.length + line.length].map((bytes) => bytes / 2 / RATE);
    labels += `${from.toFixed(3)}\t${to.toFixed(3)}\t${cue}\n`;
    subtitles += `${index + 1}\n${clock(from)} --> ${clock(to)}\n${text}\n\n`;
    samples = Buffer.concat([samples, line, silence]);
  }
  const files: [string, Uint8Array][] = [
    [`${scene}.opus`, encoded(samples)],
    [`${scene}.srt`, Buffer.from(subtitles)],
  ];
  if (Object.keys(lines).length > 1) files.push([`${scene}.txt`, Buffer.from(labels)]);
  return files;
}

/** Eight plucked notes. Each dies away before the next, so the tune loops with no click. */
function music(): Uint8Array {
  const notes = [0, 4, 7, 12, -3, 4, 9, 7].map((step) => 262 * 2 ** (step / 12));
  const length = RATE / 2;
  const samples = Int16Array.from({ length: notes.length * length }, (_, index) => {
    const share = (index % length) / length;
    const phase = (2 * Math.PI * notes[Math.floor(index / length)] * index) / RATE;
    return 9000 * Math.min(1, 50 * share) * (1 - share) ** 2 * (Math.sin(phase) + 0.3 * Math.sin(2 * phase));
  });
  return encoded(new Uint8Array(samples.buffer));
}

export function narrationFiles(): Record<string, Uint8Array> {
  const voices = Object.entries(LINES).flatMap(([scene, lines]) => sceneFiles(scene, lines));
  return { ...Object.fromEntries(voices), "music.opus": music() };
}
