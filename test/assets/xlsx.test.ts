import { readFileSync } from "node:fs";
import { strToU8, zipSync } from "fflate";
import { expect, it } from "vitest";
import { readCsv } from "../../src/assets/csv/read-csv.js";
import { readTable } from "../../src/assets/tables/read-table.js";
import { readXlsx } from "../../src/assets/xlsx/read-xlsx.js";
import { compute } from "../expression/support.js";

const TYPES = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const links = (targets) =>
  `<Relationships>${targets.map(([type, target], i) => `<Relationship Id="r${i}" Type="${TYPES}/${type}" Target="${target}"/>`).join("")}</Relationships>`;

const NOTES = '<row><c t="s"><v>1</v></c></row><row><c><v>1</v></c></row>';

/** The first sheet is hidden unless `state` says otherwise, and the second has a header above `cell`, at C4. */
function workbook(cell, properties = "", state = "hidden") {
  const parts = {
    "_rels/.rels": links([["officeDocument", "xl/workbook.xml"]]),
    "xl/_rels/workbook.xml.rels": links([
      ["worksheet", "a.xml"],
      ["worksheet", "/xl/b.xml"],
      ["sharedStrings", "s.xml"],
      ["styles", "f.xml"],
    ]),
    "xl/workbook.xml": `<x:workbook><x:workbookPr ${properties}/><x:sheet name="Old" state="${state}" r:id="r0"/><x:sheet name="New" r:id="r1"/><x:ext><x14:workbookPr defaultImageDpi="32767"/></x:ext></x:workbook>`,
    "xl/a.xml": `<worksheet><sheetData>${state === "hidden" ? "" : NOTES}</sheetData></worksheet>`,
    "xl/b.xml": `<worksheet><row r="3"><c r="C3" t="s"><v>0</v></c><c s="1"/></row><row><c r="C4" ${cell}</c></row></worksheet>`,
    "xl/s.xml":
      '<sst><si><t>x</t></si><si><r><t xml:space="preserve">R&amp;D </t></r><r><t>東京</t></r><rPh><t>トウ</t></rPh></si></sst>',
    "xl/f.xml": `<s><numFmts><numFmt numFmtId="164" formatCode="&quot;$&quot;#,##0.00_)"/><numFmt numFmtId="165" formatCode="mmm yy"/></numFmts>
      <cellStyleXfs><xf numFmtId="9"/></cellStyleXfs><cellXfs>${[0, 164, 14, 165, 9, 20].map((id) => `<xf numFmtId="${id}"/>`).join("")}</cellXfs></s>`,
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])));
}

const read = (bytes, sheet) => readTable(readXlsx("b.xlsx", bytes, sheet), {}, []);

it.each([
  ['t="s"><v>1</v>', "R&D 東京", "R&D 東京"],
  ['t="inlineStr"><is><t>a_x000D_b</t></is>', "a\nb", "a\nb"],
  ['t="inlineStr"><is><t>1.50</t></is>', 1.5, "1.50"],
  ["><v>1.125</v>", 1.125, "1.125"],
  ["><f>0.1+0.2</f><v>0.30000000000000004</v>", 0.1 + 0.2, "0.3"],
  ['t="str"><f>A1</f><v>yes</v>', "yes", "yes"],
  ['t="b"><v>0</v>', false, "FALSE"],
  ['t="e"><f>1/0</f><v>#DIV/0!</v>', "#DIV/0!", "#DIV/0!"],
  ['s="1"><v>1200.504</v>', 1200.504, "$1,200.50"],
  ['s="2"><v>45296</v>', "2024-01-05", "2024-01-05"],
  ['s="3"><v>45296</v>', "2024-01-05", "Jan 24"],
  ['t="d"><v>2024-01-05T00:00:00</v>', "2024-01-05", "2024-01-05"],
  ['s="4"><v>0.256</v>', 0.256, "26%"],
  ['s="5"><v>0.375</v>', "09:00:00", "9:00"],
  ["><f>A1</f><v/>", { reason: expect.stringMatching(/C4.*no saved value/) }, ""],
])("reads the cell <c %s", (cell, value, text) => {
  const [row] = read(workbook(cell));
  expect([...row]).toMatchObject([["x", { value, text, where: 'row 4 of "New" in b.xlsx' }]]);
});

it("counts days from 1904 where the workbook says so", () => {
  expect(read(workbook('s="2"><v>1</v>', 'date1904="1"'))[0].get("x").value).toBe("1904-01-02");
});

it("reads what LibreOffice saves", () => {
  const rows = read(readFileSync(new URL("../fixtures/script-v1/book.xlsx", import.meta.url)), "Prices");
  expect(rows.map((row) => [...row].map(([, { value, text }]) => [value, text]))).toEqual([
    [
      ["2024-01-05", "2024-01-05"],
      [1200.5, "$1,200.50"],
      [0.12, "12.00%"],
    ],
    [
      ["2024-02-29", "2024-02-29"],
      [2401, "$2,401.00"],
      [0.075, "7.50%"],
    ],
  ]);
});

it.each([
  [workbook(">"), "Nwe", /no sheet "Nwe". Did you mean "New"/],
  [workbook(">"), "Old", /"Old" is empty. Give "sheet" as "New"/],
  [workbook(">").subarray(0, 400), undefined, /cut off or damaged/],
  [workbook("><v>1"), undefined, /cut off or damaged/],
  [zipSync({ "content.xml": strToU8("<a/>") }), undefined, /not an .xlsx workbook/],
])("says why it cannot read workbook %#", (bytes, sheet, message) => expect(() => read(bytes, sheet)).toThrow(message));

it("offers the other sheets for a column that the first lacks", () => {
  const bytes = workbook("><v>7</v>", "", "visible");
  expect(() => compute("rows[0].x", { rows: read(bytes) })).toThrow(/first sheet.*give "sheet" as "New"/);
  expect(() => compute("rows[0].x", { rows: read(bytes, "Old") })).toThrow(/"header" under "data"\.$/);
  expect(compute("rows[0].x", { rows: read(bytes, "New") })).toBe(7);
});

it.each([
  [["Some notes,,,run wide", "and on,,,", "name,age,city,job", "Ann,31,Oslo,cook"], [/header: 3/]],
  [[",name,city,job", "a,Ann,Oslo,cook", "b,Bo,Rome,7"], []],
])("asks whether a row that is mostly empty is the header: %s", (lines, messages) => {
  const warnings = [];
  readTable(readCsv("a.csv", lines.join("\n")), {}, warnings);
  expect(warnings.map(({ message }) => message).filter((message) => /header: /.test(message))).toEqual(
    messages.map((message) => expect.stringMatching(message)),
  );
});
