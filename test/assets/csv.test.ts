import { describe, expect, it } from "vitest";
import { readCsv } from "../../src/assets/csv/read-csv.js";
import { Missing } from "../../src/expression/values.js";

const read = (text, warnings = []) => readCsv("sales.csv", text, warnings).map((row) => Object.fromEntries(row));
const column = (...cells) => read(`n;x\n${cells.map((cell) => `a;${cell}`).join("\n")}`).map(({ x }) => x);

const SALES = [
  { Region: "North, far", "Net sales": 1200.5 },
  { Region: "Süd", "Net sales": -3 },
];

describe("a table as people save it", () => {
  it.each(
    Object.entries({
      commas: 'Region,Net sales\n"North, far",1200.5\nSüd,-3\n',
      "semicolons and decimal commas": "Region;Net sales\r\nNorth, far;1.200,50\r\nSüd;-3,00\r\n",
      tabs: "Region\tNet sales\rNorth, far\t1200,5\rSüd\t−3",
      "quoted numbers": '"Region","Net sales"\n"North, far","$1,200.50"\n"Süd","(3)"',
      "spaces round cells": 'Net sales , Region\n 1200.5, "North, far"\n-3 , Süd ',
      "empty rows and columns": '\n,,\nRegion,Net sales,\n\n"North, far",1200.5,\n,,\nSüd,-3,\n\n',
      "a title": 'Sales by region\nRegion,Net sales\n"North, far",1200.5\nSüd,-3',
      "a padded title": "Sales, by region;\n;\nRegion;Net sales\nNorth, far;1200,5\nSüd;-3",
      "a title as wide as the table": 'Exported,2024-01-05\n\nRegion,Net sales\n"North, far",1200.5\nSüd,-3',
      "Excel's hint": "sep=|\nRegion|Net sales\nNorth, far|1200.5\nSüd|-3",
      "comments and a repeated header": '# one, two\nRegion,Net sales\n"North, far",1200.5\nRegion,Net sales\nSüd,-3',
      "a row of units": 'Region,Net sales\n,EUR\n"North, far",1200.5\nSüd,-3',
      "a code fence and wide digits": '```csv\nRegion,Net sales\n"North, far",１２００．５\nSüd,-3\n```',
      "a header on two lines": 'Region,"Net\nsales"\n"North, far",1200.5\nSüd,-3',
    }),
  )("with %s", (_, text) => expect(read(text)).toEqual(SALES));

  it("may be one column, with decimal commas", () => expect(read("x\n1,5\n2,25\n")).toEqual([{ x: 1.5 }, { x: 2.25 }]));

  it("may have years for a header", () => {
    expect(read("Output\nland,2020,2021\nA,1,2\nB,3,4")[1]).toEqual({ land: "B", 2020: 3, 2021: 4 });
  });

  it("warns of totals, and of the notes that it leaves out", () => {
    const warnings = [];
    expect(read("a,b\nx,1\nTotal,1\n\nSource: us\n", warnings)).toHaveLength(2);
    expect(warnings.map(({ location }) => location.line)).toEqual([5, 3]);
  });
});

describe("cells", () => {
  it("are numbers only where they are nothing else", () => {
    const cells = ["12%", "1e3", "1 200", "007", "2024-01-05", "1.2.3", "TRUE", "12345678901234567890", "=1+1"];
    expect(column(...cells)).toEqual([0.12, 1000, 1200, "007", "2024-01-05", "1.2.3", true, cells[7], "=1+1"]);
  });

  it("take their decimal mark from their column", () => {
    expect([column("1.234", "2,5"), column("1.234", "2.5"), column("1,234", "0,125")]).toEqual([
      [1234, 2.5],
      [1.234, 2.5],
      [1.234, 0.125],
    ]);
  });

  it("say why they have no value", () => {
    expect(column("1,234", "")).toEqual([
      new Missing(expect.stringMatching(/line 2 of sales.csv, "x" is 1,234, which could be 1234 or 1.234/)),
      new Missing('On line 3 of sales.csv, "x" is empty.'),
    ]);
    expect(read("a,a\n1,2")[0].a.reason).toMatch(/two columns named "a"/);
  });
});

it.each([
  ["a,b\nx,1\ny,2,5\nz,3", /^sales.csv:3: This row has 3 cells.*decimal comma/],
  ["a,b\nx,1,5\ny,2,5\nz,3,5", /^sales.csv:2: This row has 3 cells/],
  ['a,b\n"two\nlines",1\n"x,1\ny,2', /^sales.csv:4: A quote/],
  [",,\n,,", /^sales.csv:1: The file has no header/],
])("refuses %j", (text, message) => expect(() => read(text)).toThrow(message));

it("refuses a file in which no row could be a header", () => {
  expect(() => read(",,a\n,,b\n")).toThrow(/no header/);
});
