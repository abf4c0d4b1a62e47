export { drainTallies, findOtherCodes, keepCodes, planKeeping, tallyCodes, translateCodes } from './coded';
export {
  decodeColumns,
  decodeRun,
  decodeTexts,
  encodeColumns,
  encodeRun,
  encodeTexts,
  packBlocks,
  recallCodes,
  recodeCodes,
  skipBlocks,
  unpackBlocks,
} from './codes';
export { gather, recode, tally } from './columns';
export { readBriefNumbers, readNumbers, readShortNumbers, readTexts, recallFields, rememberField } from './fields';
export { countByGroup, pickByGroup, sortByGroup, sumByGroup } from './groups';
export { recallKeys, rememberKey } from './keys';
export { addToWords, findSpan, sortByDigit } from './radix';
export { columnsToRows, rowsToColumns } from './rows';
export { addColumn, addMoments, addPairs, addWholePair, centre, centreWholes, keepUsableWeights, screen } from './sums';
export { findLines, skipRecords, splitLines } from './text';
export { addRows } from './triangle';
