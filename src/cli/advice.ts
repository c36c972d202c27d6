// What to type instead, for the mistakes on a command line that are no misspelling.

const ADVICE: readonly (readonly [mistake: RegExp, advice: (word: string) => string])[] = [
  [
    /unknown command '([^']+\.(?:ya?ml|json|obj|gltf|glb|fbx|stl|ply))'/i,
    (file) => `To render it: keyray render ${quoted(file)}`,
  ],
  [/unknown option '--(fps|duration|shutter|background|audio)[=']/, (field) => `Use --set ${field}=VALUE.`],
  [/unknown option '--(bounces|noise|exposure|tonemap|filter)[=']/, (field) => `Use --set render.${field}=VALUE.`],
  [/unknown option '--(width|height|resolution)[=']/, () => "Use --size, as in --size 1280x720."],
];

/** Commander's message, with advice in place of its guess at a spelling, if there is any. */
export function withAdvice(message: string): string {
  for (const [mistake, advice] of ADVICE) {
    const word = mistake.exec(message)?.[1];
    if (word) return `${message.split("\n")[0]}\n${advice(word)}\n`;
  }
  return message;
}

/** A path as a shell needs it. */
export function quoted(path: string): string {
  return /^[\w./\\:-]+$/.test(path) ? path : `"${path}"`;
}
