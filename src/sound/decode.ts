import { stat } from "node:fs/promises";
import { InputError } from "../base/errors.js";
import { systemReason } from "../base/file-errors.js";
import { LIMITS } from "../base/limits.js";
import { fileArgument, fileInput, QUIET, words } from "../media/arguments.js";
import { FfmpegError, FfmpegProcess } from "../media/ffmpeg-process.js";
import { readSoundHeader } from "./header.js";
import { unstatedPadding } from "./padding.js";

/** Samples a second, in every mix. */
export const SAMPLE_RATE = 48_000;
/** Starting ffmpeg takes longer than decoding a short sound, so each run takes this many. */
const FILES_IN_RUN = 32;
/** A file whose channels have no known places cannot be mixed down. */
const FIRST_TWO_CHANNELS = "pan=stereo|c0=c0|c1=c1,";

export interface DecodeRequest {
  /** The user's name for it. */
  file: string;
  /** The file, or a copy of it. */
  input: string;
  output: string;
  /** No more than this is needed. */
  seconds: number;
  /** What its header gives as its length. */
  stated?: number;
}

/** A sound on disk, as 32-bit floats at the rate of the mix. */
export interface Decoded {
  path: string;
  /** Of the first sample, in bytes. */
  offset: number;
  channels: number;
  /** Of samples in a channel. */
  count: number;
  /** Where the sound ends, in samples. A file of another rate may end between two. */
  length: number;
}

export interface DecodeOptions {
  ffmpeg: string;
  signal?: AbortSignal;
  warn(message: string): void;
}

export const soundError = (file: string, message: string): InputError =>
  new InputError({ location: { file }, message });

/** The file's size. Throws an InputError for what cannot be read to an end, such as a pipe. */
export async function soundFileSize(file: string): Promise<number> {
  const facts = await stat(file).catch((error) => Promise.reject(unreadable(file, error)));
  if (!facts.isFile()) throw soundError(file, "This is not a file. Name a sound file, such as a WAV or an MP3.");
  return facts.size;
}

export const unreadable = (file: string, error: unknown): InputError =>
  soundError(file, `This sound cannot be read: ${systemReason(error)}.`);

/** Throws an InputError that names the first file with no sound in it. */
export async function decodeSounds(requests: readonly DecodeRequest[], options: DecodeOptions): Promise<Decoded[]> {
  for (let first = 0; first < requests.length; first += FILES_IN_RUN) {
    const batch = requests.slice(first, first + FILES_IN_RUN);
    // ffmpeg does not say which file it complains of, so after a complaint each is decoded alone.
    if (batch.length > 1 && (await run(batch, options)).complaint === "") continue;
    for (const request of batch) await decodeAlone(request, options);
  }
  return requests.map((request) => describe(request, options));
}

async function run(
  batch: readonly DecodeRequest[],
  { ffmpeg, signal }: DecodeOptions,
  filter = "",
): Promise<{ complaint: string; failed: boolean }> {
  const filters = `${filter}aformat=sample_fmts=flt:sample_rates=${SAMPLE_RATE}:channel_layouts=mono|stereo,asetpts=N/SR/TB`;
  const outputs = batch.flatMap(({ output, seconds }, index) => [
    ...words(`-map ${index}:a:0 -af ${filters} -t ${Math.min(seconds, LIMITS.soundSeconds + 1).toFixed(3)}`),
    ...[...words("-map_metadata -1 -map_chapters -1 -c:a pcm_f32le -f wav"), fileArgument(output)],
  ]);
  const inputs = batch.flatMap(({ input }) => fileInput(input));
  const decoder = new FfmpegProcess(ffmpeg, [...QUIET, ...inputs, ...outputs], signal);
  const failure = await decoder.finish().catch((error: FfmpegError) => error);
  signal?.throwIfAborted();
  decoder.checkDisk(batch[0].output);
  if (failure instanceof FfmpegError && !failure.stderr) throw failure;
  return { complaint: decoder.stderr, failed: !!failure };
}

async function decodeAlone(request: DecodeRequest, options: DecodeOptions): Promise<void> {
  const { file, input } = request;
  const { complaint, failed } = await run([request], options);
  const [reason] = complaint
    .replaceAll(`${fileArgument(input)}: `, "")
    .replace(/ @ \w+\]/g, "]")
    .split(/\.?$/m);
  if (!failed) {
    if (complaint) options.warn(`${file} is damaged (${reason}), so some of its sound may be missing or early.`);
  } else if (
    /rematrix|channel layout/i.test(complaint) &&
    !(await run([request], options, FIRST_TWO_CHANNELS)).failed
  ) {
    options.warn(`${file} does not say where its channels stand, so only the first two are used.`);
  } else {
    throw soundError(
      file,
      `ffmpeg finds no sound in this file (${reason}). Name a sound file, such as a WAV or an MP3.`,
    );
  }
}

function describe({ file, input, output, seconds, stated }: DecodeRequest, { warn }: DecodeOptions): Decoded {
  const samples = readSoundHeader(output)?.samples;
  if (!samples) throw soundError(file, "ffmpeg finds no sound in this file (it is empty). Name another.");
  const padding = unstatedPadding(input);
  if (padding === undefined) {
    warn(
      `${file} does not say how much its encoder put before the sound, so that may be out by 50 ms. A WAV is exact.`,
    );
  }
  const dropped = Math.min(samples.count, Math.round((padding || 0) * SAMPLE_RATE));
  samples.offset += 4 * samples.channels * dropped;
  samples.count -= dropped;
  const found = samples.count / SAMPLE_RATE;
  if (found > LIMITS.soundSeconds) {
    throw soundError(file, `A sound may last at most ${LIMITS.soundSeconds / 3600} hours. Cut this one into parts.`);
  }
  // Decoders may be out by a packet at the end, so the header counts for more.
  const isAsStated = stated !== undefined && found > Math.min(stated, seconds) - 0.1;
  if (stated !== undefined && !isAsStated) {
    warn(`${file} is cut off: it holds ${found.toFixed(2)} s of its ${stated.toFixed(2)} s.`);
  }
  return { path: output, ...samples, length: isAsStated ? stated * SAMPLE_RATE : samples.count };
}
