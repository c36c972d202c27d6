import fc from "fast-check";
import { expect, it } from "vitest";
import { cutSegments } from "../../src/video/cut-segments.js";

const SPEC = { format: "mp4", size: [1920, 1080], fps: 30, alpha: false };
const moving = (name, count) => Array.from({ length: count }, (_, frame) => `${name} ${frame}`);
const held = (name, count) => Array(count).fill(name);

function cut(scenes, spec = SPEC) {
  const names = scenes.flat();
  const clock = scenes.flatMap((scene) => [...scene.keys()]);
  return cutSegments(names, clock, spec).map(({ first, count }) => names.slice(first, first + count));
}

/** The segments of `after` that must be encoded, when those of `before` are kept. */
function fresh(before, after) {
  const kept = new Set(cut(before).map(String));
  return cut(after).filter((segment) => !kept.has(String(segment)) && kept.add(String(segment)));
}

it("covers any film with short segments that stay in their scenes", () => {
  const scene = fc.array(
    fc.tuple(fc.boolean(), fc.oneof(fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: 500 }))),
    { minLength: 1, maxLength: 5 },
  );
  const check = (plan, format) => {
    const scenes = plan.map((parts, s) =>
      parts.flatMap(([isHold, count], p) => (isHold ? held : moving)(`${s} ${p}`, count)),
    );
    const segments = cut(scenes, { ...SPEC, format, size: [3840, 2160] });
    expect(segments.flat()).toEqual(scenes.flat());
    for (const segment of segments) {
      expect(segment.length).toBeGreaterThan(0);
      expect(segment.length).toBeLessThanOrEqual(new Set(segment).size === 1 ? 241 : format === "mov" ? 5 : 120);
      expect(segment[0][0]).toBe(segment.at(-1)[0]);
    }
  };
  fc.assert(fc.property(fc.array(scene, { maxLength: 3 }), fc.constantFrom("mp4", "mov"), check), {
    seed: 1,
    numRuns: 60,
  });
});

it("cuts a long hold into one segment, repeated, and what is left over", () => {
  expect(fresh([], [held("a", 18_100)]).map(({ length }) => length)).toEqual([240, 100]);
});

it("moves no later cut when a first scene or a hold grows", () => {
  const rest = moving("b", 2000);
  expect(fresh([moving("a", 50), rest], [moving("a", 57), rest])).toEqual([moving("a", 57)]);
  expect(fresh([[...held("a", 50), ...rest]], [[...held("a", 57), ...rest]])).toEqual([held("a", 57)]);
});

it("changes few segments for a second that is edited or put in", () => {
  const film = moving("a", 3000);
  for (let at = 0; at < film.length; at += 97) {
    for (const removed of [30, 0]) {
      expect(fresh([film], [film.toSpliced(at, removed, ...moving("b", 30))]).length).toBeLessThanOrEqual(5);
    }
  }
});

it("leaves a GIF whole", () => {
  expect(cut([moving("a", 500), held("b", 500)], { ...SPEC, format: "gif" })).toHaveLength(1);
});
