import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { laterFields } from "../../src/render/binding/later-fields.js";
import { RECORD_MEMBERS } from "../../src/render/stage/material-record.js";
import { DEFAULT_MATERIAL, MATERIAL_VALUES } from "../../src/scene/material.js";

test("the kernel's record of a material has the table's fields, in the order that they are filled", () => {
  const source = readFileSync(new URL("../../src/render/kernel/surface/material.ts", import.meta.url), "utf8");
  const [, body] = /class MaterialParams \{(.*?)\n\}/s.exec(source);
  expect(body.match(/^ {2}\w+: \w+/gm).map((line) => line.trim())).toEqual(
    RECORD_MEMBERS.map(({ name, floats }) => `${name}: ${floats === 4 ? "v128" : "f32"}`),
  );
});

test("a field that is newer than a shot counts only away from its default", () => {
  const table = { ...MATERIAL_VALUES, fuzz: { type: "color", default: [0, 0, 0] } };
  expect(laterFields("material", table, { ...DEFAULT_MATERIAL, metallic: 1, fuzz: [0, 0, 0] })).toEqual([]);
  expect(laterFields("material", table, { ...DEFAULT_MATERIAL, fuzz: [0, 1, 0] })).toEqual([["fuzz", [0, 1, 0]]]);
});
