export { drainTallies, findOtherCodes, keepCodes, planKeeping, tallyCodes, translateCodes } from './coded';
export {
  decodeColumns,
  decodeRun,
  encodeColumns,
  encodeRun,
  packBlocks,
  recallCodes,
  recodeCodes,
  skipBlocks,
  unpackBlocks,
} from './codes';
export { gather, recode, tally } from './columns';
export { readBriefNumbers, readNumbers, readShortNumbers, readTexts, recallFields, rememberField } from './fields';
export { recallKeys, rememberKey } from './keys';
export { columnsToRows, rowsToColumns } from './rows';
export { addMoments, addPairs, addWholePair, centre, centreWholes, screen } from './sums';
export { findLines, skipRecords, splitLines } from './text';
export { addRows } from './triangle';
