// What symbols mean (RFC 1951, section 3.2.5). Those below END_OF_BLOCK are literal bytes. Those
// above begin a match: a length and then a distance, each a base plus some extra bits.

export const END_OF_BLOCK: u32 = 256;
export const LITERAL_SYMBOLS: u32 = 286;
export const DISTANCE_SYMBOLS: u32 = 30;

export function lengthBits(symbol: u32): u32 {
  return symbol < 265 || symbol === 285 ? 0 : (symbol - 261) >> 2;
}

export function lengthBase(symbol: u32): u32 {
  if (symbol < 265) return symbol - 254;
  return symbol === 285 ? 258 : ((4 + ((symbol - 265) & 3)) << lengthBits(symbol)) + 3;
}

export function distanceBits(symbol: u32): u32 {
  return symbol < 4 ? 0 : (symbol >> 1) - 1;
}

export function distanceBase(symbol: u32): u32 {
  return symbol < 4 ? symbol + 1 : ((2 + (symbol & 1)) << distanceBits(symbol)) + 1;
}
