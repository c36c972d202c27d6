import sharp from "sharp";
import { describe, expect, it } from "vitest";
import { expectClose, expectProblem, load, positionOf, problemsOf } from "./support.js";

const files = {
  "t.csv": "step,x,say\n0,1,One\n24,3,Two\n48,-2,Three\n",
  "wide.csv": "Land,2019,2020,2021\nA,1.50,4,9\nB,2,3,\n",
  "bad.csv": "k,v\na,1\nb,n/a\nc,3\n",
};
const DATA = "data: {t1: t.csv, wide: wide.csv, bad: bad.csv}\n";
const loaded = (text) => load(DATA + text, { files });
const problem = (text, message) => expectProblem(DATA + text, message, { files });

describe("each on an item of a list", () => {
  it("makes keys, among others, for each copy of a node", async () => {
    const { manager } = await loaded(`nodes:
  a:
    each: {i: 2}
    keys:
      - {each: {row: = t1}, at: = row.step / 24, translate: [= row.x, = i, = index]}
      - {each: {none: 0}, at: 9, translate: [9, 9, 9]}
      - {after: 1s, translate: [0, 0, 0]}`);
    expectClose(
      [0.5, 2.5].map((time) => positionOf(manager, "a/1", time)),
      [2, 1, 0.5, -1, 0.5, 1],
    );
  });

  it("needs no expression", async () => {
    const { settings } = await load("nodes: {a: {box: {}, keys: [{each: {i: 3}, after: 2s, scale: 1}]}}");
    expect(settings.duration).toBe(6);
  });

  it("makes captions, points and a var's items", async () => {
    const { manager, settings } = await loaded(`duration: 3s
vars: {squares: [{each: {i: 3}, value: = i * i}]}
captions: [{each: {row: = t1}, text: = row.say, at: = index, until: = index + 1}]
nodes:
  a: {translate: = squares}
  b: {lathe: {profile: [{each: {row: = t1}, point: [= abs(row.x), = index]}]}}`);
    expect(settings.captions.map(({ at }) => at)).toEqual([0, 1, 2]);
    expectClose(positionOf(manager, "a"), [0, 1, 4]);
    expectClose(manager.bounds(0).max.slice(0, 2), [3, 2]);
  });

  it.each([
    [
      "nodes: {a: {keys: [{each: {r: = t1}, at: = index, opacity: ▸= r.x / 3}]}}",
      /not -0.66.*copy 2 of this item.*line 4 of t.csv/,
    ],
    ["nodes: {a: {keys: [{each: {r: = t1}, at: = index}, {at: 5, opacity: ▸7}]}}", /not 7\.$/],
    ["nodes: {a: {keys: [{each: {r: = t1}, at: = index}, {at: 5, ▸light: {intensity: 1}}]}}", /has none/],
    ["nodes: {a: {lathe: {profile: [▸{each: {i: 2}, x: 1}]}}}", /give it as "point" or "value"/],
    ["nodes: {a: {keys: [{▸each: {i: 1e9}, at: 1}]}}", /limit of 1,000,000 items/],
  ])("points into %s", problem);
});

describe("a column's name that uses t", () => {
  it.each(["2019 + floor(t)", "'' + (2019 + floor(t))", "columns(wide)[1 + floor(t)]", "format(2019 + floor(t), 'd')"])(
    "%s",
    async (name) => {
      const { manager } = await loaded(`duration: 3s\nnodes: {a: {translate: ["= wide[0][${name}]", 0, 0]}}`);
      expect([0.5, 1, 2.5].map((time) => positionOf(manager, "a", time)[0])).toEqual([1.5, 4, 9]);
    },
  );

  it.each([
    ['duration: 3s\nnodes: {a: {scale: "= wide[1][▸2019 + floor(t)]"}}', /line 3 of wide.csv, "2021" is empty, at t/],
    ['duration: 5s\nnodes: {a: {scale: "= wide[0][▸2019 + floor(t)]"}}', /no column or field "202[23]", at t/],
    ['nodes: {a: {scale: "= wide[0][▸2019 + t]"}}', /Round it with floor/],
    ['nodes: {a: {scale: "= wide[▸2019]"}}', /write \["2019"\]/],
  ])("is refused in %s", problem);
});

it("draws a cell as it is spelt", async () => {
  const cells = ["2024.10", "1.10", "65-", "10%", "$5", "(1)", "1E5", "TRUE"];
  const width = async (text, time = 0) => {
    const { manager } = await load(`duration: 2s\ndata: {rows: a.csv}\nnodes: {a: {text: ${text}}}`, {
      files: { "a.csv": ["K", ...cells].join("\n") },
    });
    return manager.bounds(time);
  };
  const joined = cells.map((_, i) => `rows[${i}].K`).join(" + ' ' + ");
  expect(await width(`"= ${joined}"`)).toEqual(await width(`"${cells.join(" ")}"`));
  expect(await width('"= rows[0].K"')).toEqual(await width('"2024.10"'));
  expect(await width('"= rows[floor(t)].K"', 1.5)).toEqual(await width(`"= t < 1 ? '' : '1.10'"`, 1.5));
});

describe("a fault in a data file names its line", () => {
  it.each([
    [
      "nodes: {a: {each: {r: = bad}, scale: = ▸max(bad.v)}}",
      /max needs a number. On line 3 of bad.csv, "v" is "n\/a".$/,
    ],
    ["nodes: {a: {scale: '= ▸sqrt(t1.x)'}}", /sqrt\(-2\).* On line 4 of t.csv, "x" is -2.$/],
    ["nodes: {a: {each: {i: 3}, sphere: {radius: ▸'= 2 * t1[i].x'}}}", /not -4.*value from line 4 of t.csv, in copy 2/],
    ["nodes: {a: {translate: = bad.▸v}}", /line 3 of bad.csv/],
  ])("%s", problem);
});

describe("an image as data", () => {
  const script = (color) => `data: {map: h.png}
nodes: {a: {surface: {steps: 1, point: "= [u, sample(map, u, v), v]", color: "${color}"}}}`;
  const png = (levels, space) =>
    sharp(levels, { raw: { width: 2, height: 2, channels: 1 } })
      .toColourspace(space)
      .png()
      .toBuffer();

  it.each([
    [Uint8Array.of(0, 51, 102, 255), "b-w", 255],
    [Uint16Array.of(1, 300, 40_001, 65_535), "grey16", 65_535],
  ])("keeps all of its depth, and lies as a texture does (%#)", async (levels, space, white) => {
    const files = { "h.png": await png(levels, space) };
    const { manager } = await load(script("= colormap(['black', '#f00'], y > 0.5)"), { files });
    const { positions, colors, uvs } = manager.geometry("a").mesh;
    const heights = [0, 1, 2, 3].map((vertex) => levels[uvs[2 * vertex] + 2 * uvs[2 * vertex + 1]] / white);
    expectClose(
      [0, 1, 2, 3].map((vertex) => positions[3 * vertex + 1]),
      heights,
    );
    expectClose(
      [...colors],
      heights.map((height) => [Number(height > 0.5), 0, 0, 1]),
    );
  });

  it("says that a surface's colour stands still", async () => {
    const moving = (color) =>
      `duration: 1s\nnodes: {a: {surface: {steps: 1, point: [= u, = t, = v], color: ${color}}}}`;
    expect((await load(moving("[= y, 0, 0]"))).warnings).toMatchObject([
      { message: expect.stringMatching(/at t = 0/) },
    ]);
    expect((await load(moving("[= x, 0, 0]"))).warnings).toEqual([]);
    expect(await problemsOf(moving("[= t, 0, 0]"))).toEqual([expect.stringMatching(/"color" cannot use t/)]);
  });
});
