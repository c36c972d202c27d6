// OpenEXR's Huffman coding of 16-bit numbers.

const HEADER_BYTES = 20;
const LONGEST_CODE = 58;
/** In the table of code lengths, the values above the longest stand for runs of unused symbols. */
const LONG_RUN = 63;

/** Decodes `count` numbers. It throws if the bytes do not hold exactly that many. */
export function decodeHuffman(bytes: Buffer, count: number): Uint16Array {
  // The last symbol says that the number before it repeats.
  const [firstSymbol, repeat, bitCount] = [0, 4, 12].map((at) => bytes.readUInt32LE(at));
  let at = 8 * HEADER_BYTES;
  function bit(): number {
    if (at >= 8 * bytes.length) throw new Error("its Huffman codes are cut off");
    return (bytes[at >>> 3] >> (7 - (at++ & 7))) & 1;
  }
  function bits(length: number): number {
    let value = 0;
    for (let i = 0; i < length; i++) value = 2 * value + bit();
    return value;
  }

  const byLength = Array.from({ length: LONGEST_CODE + 1 }, (): number[] => []);
  for (let symbol = firstSymbol; symbol <= repeat; ) {
    const length = bits(6);
    if (length <= LONGEST_CODE) byLength[length].push(symbol++);
    else symbol += length === LONG_RUN ? bits(8) + 6 : length - LONGEST_CODE + 1;
  }
  // The codes are canonical, and the longest have the lowest values.
  const firstCodes = new Float64Array(LONGEST_CODE + 1);
  for (let length = LONGEST_CODE; length > 1; length--) {
    firstCodes[length - 1] = Math.floor((firstCodes[length] + byLength[length].length) / 2);
  }

  at = 8 * Math.ceil(at / 8);
  const numbers = new Uint16Array(count);
  let filled = 0;
  for (const end = at + bitCount; at < end; ) {
    let length = 1;
    let code = bit();
    for (; code < firstCodes[length]; length++) code = 2 * code + bit();
    const symbol = byLength[length][code - firstCodes[length]];
    if (symbol === undefined) throw new Error("a Huffman code is unknown");
    if (symbol !== repeat) numbers[filled++] = symbol;
    else {
      const start = filled;
      filled += bits(8);
      numbers.fill(numbers[start - 1], start, filled);
    }
  }
  if (filled !== count) throw new Error("its Huffman codes have the wrong length");
  return numbers;
}
