import type { Bindings } from '../engine/bindings.ts';

type CaseTest = (data: Bindings) => (i: number) => number;

/** SAMPLE with a fraction: each case has that chance. */
export function sampledByChance(fraction: number): CaseTest {
  return (data) => {
    const context = data.orderedContext();
    return () => (context.random.uniform() <= fraction ? 1 : 0);
  };
}

/** SAMPLE n FROM m: every set of `wanted` cases among the first `total` is as likely as any other. */
export function sampledFrom(wanted: number, total: number): CaseTest {
  return (data) => {
    const context = data.orderedContext();
    let [stillWanted, left] = [wanted, total];
    return () => {
      if (stillWanted === 0 || left-- * context.random.uniform() >= stillWanted) return 0;
      stillWanted--;
      return 1;
    };
  };
}

/** USE with /PERMANENT. */
export function casesBetween(first: number, last = Infinity): CaseTest {
  return (data) => {
    // It counts from one batch to the next, as $CASENUM does.
    data.caseNumbers();
    let count = 0;
    return () => (++count >= first && count <= last ? 1 : 0);
  };
}
