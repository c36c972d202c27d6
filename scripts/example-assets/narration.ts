// The voice, cues, subtitles and music of examples/explainer.yaml. It needs espeak-ng and ffmpeg.
import { execFileSync } from "node:child_process";

const RATE = 16_000;
/** Seconds of silence at each end of a scene, in which a transition falls, and between its lines. */
const [MARGIN, PAUSE] = [0.6, 0.15];

/** Each scene's lines, by the names of their cues. */
const LINES: Record<string, Record<string, string>> = {
  question: {
    add: "Add up the odd numbers.",
    four: "You get four,",
    nine: "then nine,",
    sixteen: "then sixteen.",
    square: "Each total is a square.",
  },
  graph: { dots: "Plot the totals,", curve: "and they all land on one curve.", why: "But why?" },
  blocks: {
    one: "Start with one block.",
    three: "Three more wrap around it.",
    five: "Then five, seven, and nine.",
    next: "Each layer makes the next square.",
  },
  answer: { sum: "So the first n odd numbers", total: "always add up to n squared." },
};

const ffmpeg = (words: string, input: Uint8Array): Buffer =>
  execFileSync("ffmpeg", `-v error ${words} -fflags +bitexact -`.split(" "), { input });

const encoded = (samples: Uint8Array): Buffer =>
  ffmpeg(`-f s16le -ar ${RATE} -ac 1 -i - -c:a libopus -b:a 14k -f ogg`, samples);

const spoken = (text: string): Buffer =>
  ffmpeg(`-i - -ar ${RATE} -f s16le`, execFileSync("espeak-ng", ["--stdout", "-s", "165", "-a", "70", text]));

const silence = (seconds: number): Buffer => Buffer.alloc(2 * Math.round(seconds * RATE));

const clock = (seconds: number): string => new Date(1000 * seconds).toISOString().slice(11, 23).replace(".", ",");

function sceneFiles(scene: string, lines: Record<string, string>): [string, Uint8Array][] {
  let [samples, labels, subtitles] = [silence(MARGIN), "", ""];
  for (const [index, [cue, text]] of Object.entries(lines).entries()) {
    const line = spoken(text);
    const [from, to] = [samples.length, samples.length + line.length].map((bytes) => bytes / 2 / RATE);
    labels += `${from.toFixed(3)}\t${to.toFixed(3)}\t${cue}\n`;
    subtitles += `${index + 1}\n${clock(from)} --> ${clock(to)}\n${text}\n\n`;
    samples = Buffer.concat([samples, line, silence(PAUSE)]);
  }
  return [
    [`${scene}.opus`, encoded(Buffer.concat([samples, silence(MARGIN)]))],
    [`${scene}.srt`, Buffer.from(subtitles)],
    [`${scene}.txt`, Buffer.from(labels)],
  ];
}

/** Four broken chords. The last notes ring on into the start, so the tune loops with no click. */
function music(): Uint8Array {
  const chords = [
    [-12, 0, 4, 7],
    [-15, 0, 4, 9],
    [-19, 0, 5, 9],
    [-17, -1, 2, 7],
  ];
  const notes = chords.flatMap((chord) => [0, 1, 2, 3, 2, 1].map((place) => 262 * 2 ** (chord[place] / 12)));
  const [beat, ring] = [Math.round(0.35 * RATE), 3 * RATE];
  const mix = new Float64Array(notes.length * beat);
  for (const [index, pitch] of notes.entries()) {
    for (let sample = 0; sample < ring; sample++) {
      const time = sample / RATE;
      const phase = 2 * Math.PI * pitch * time;
      const tone = Math.sin(phase) + 0.35 * Math.exp(-4 * time) * Math.sin(2 * phase);
      mix[(index * beat + sample) % mix.length] += 4500 * Math.min(1, 120 * time) * Math.exp(-2.2 * time) * tone;
    }
  }
  return encoded(new Uint8Array(Int16Array.from(mix).buffer));
}

export function narrationFiles(): Record<string, Uint8Array> {
  const voices = Object.entries(LINES).flatMap(([scene, lines]) => sceneFiles(scene, lines));
  return { ...Object.fromEntries(voices), "music.opus": music() };
}
