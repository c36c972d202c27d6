import { describe, expect, it } from "vitest";
import { readCsv } from "../../src/assets/csv/read-csv.js";
import { readTable } from "../../src/assets/tables/read-table.js";
import { bare, Missing } from "../../src/expression/values.js";
import { compute } from "../expression/support.js";

const table = (text, warnings = [], options = {}) => readTable(readCsv("sales.csv", text), options, warnings);
const read = (...args) =>
  table(...args).map((row) => Object.fromEntries([...row].map(([name, cell]) => [name, bare(cell)])));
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
    expect(cells.flatMap((cell) => column(cell))).toEqual([
      0.12,
      1000,
      1200,
      "007",
      "2024-01-05",
      "1.2.3",
      true,
      cells[7],
      "=1+1",
    ]);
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

describe("a column is decided as a whole", () => {
  function numbers(text, options) {
    const warnings = [];
    return [compute("rows.x * 1", { rows: table(text, warnings, options) }), warnings.map(({ message }) => message)];
  }

  it.each([
    ["m;x\n01.2024;1.200\n10.2024;950\n11.2024;12.500", [1200, 950, 12_500]],
    ["n;c;x\n1.;Berlin;3.645\n2.;Hamburg;1.841\n3.;Bonn;327", [3645, 1841, 327]],
    ["v;x\n1.9;1.200\n2.0.1;950", [1200, 950]],
    ['m,x\nJan,"$1,200"\nFeb,$950\nMar,"$12,500"', [1200, 950, 12_500]],
    ["m\tx\nJan\t$1,200\nFeb\t$1,350", [1200, 1350]],
    ["p;x\n2,5;1.200\n3;1.350", [1200, 1350]],
    ["m,x\nJan,1.125\nFeb,2", [1.125, 2]],
    ["m\tx\nJan\t1.125\nFeb\t0.250", [1.125, 0.25]],
    ["# of store,K,x\n1,Jan,12\n2,Feb,5", [12, 5]],
    ["# a,x\n1,2", [2]],
  ])("%j is sure", (text, values) => expect(numbers(text)).toEqual([values, []]));

  it.each([
    ['m,x,stores\nJan,"1,200","1,2"\nFeb,950,3', [1200, 950], /1,200 is taken for 1200.*decimal: ","/],
    ["m,x\nJan,1.200\nFeb,950", [1.2, 950], /could be 1.2 or 1200.*decimal/],
    ["m\tx\nJan\t1.200\nFeb\t1.350", [1.2, 1.35], /could be 1.2 or 1200.*decimal/],
    ["m;x\nJan;1.5\nFeb;2,5", [1.5, 2.5], /both 1.5 and 2,5/],
    ["# of store,2020,x\nland,2020,x\nA,1,2", [2], /taken for a comment.*header: 1/],
  ])("%j has a warning", (text, values, message) =>
    expect(numbers(text)).toEqual([values, [expect.stringMatching(message)]]),
  );

  it.each(["m\tx\nJan\t1.200\nFeb\t950", "m;x\n01.2024;1.200\n02.2024;1.350"])("%j waits for decimal", (text) => {
    expect(() => numbers(text)).toThrow(/line 2 of sales.csv, "x" is 1.200, which could be 1.2 or 1200.*decimal: ","/);
    expect([".", ","].map((decimal) => numbers(text, { decimal })[0][0])).toEqual([1.2, 1200]);
  });

  it("refuses a number that does not fit the given mark, and takes the given header", () => {
    expect(() => numbers("m;x\na;1.5", { decimal: "," })).toThrow(/line 2.*no number with "decimal"/);
    expect(numbers("a,b\nc,d\n\nm,x\nJan,4", { header: 4 })).toEqual([[4], []]);
  });

  it("keeps labels apart that are one number, and says so if they are reckoned with", () => {
    const warnings = [];
    const rows = table("v,code,n\n1.1,12E3,n/a\n1.10,7A21,2\n2.0.1,1E05,3", warnings);
    const formula =
      '[len(group(rows, "v")), rows[0].v == rows[1].v, rows[1].v == "1.10", rows[1].v + rows[0].code, rows[0].code, rows[1].n + rows[2].n]';
    compute('rows[floor(t)].code == "7A21"', { rows });
    expect([compute(formula, { rows }), warnings]).toEqual([[3, false, true, "1.1012E3", "12E3", 5], []]);
    expect(compute("2 * rows[0].v", { rows })).toBe(2.2);
    expect(warnings).toMatchObject([
      { message: expect.stringMatching(/column of text.*"2.0.1"/), location: { line: 4 } },
    ]);
  });
});
