import { Distribution } from './distribution.ts';
import { addValue, addValues, emptyMoments, type Moments, mergeMoments } from './moments.ts';
import type { Measure } from './screening.ts';
import { append, appendSeries, contents, emptySeries, type Series } from './series.ts';

/** Cases that came together. Without a list of weights, every weight is 1. */
interface Piece {
  readonly values: Series;
  weights: Series | undefined;
}

/** One variable in one group: its moments, and its cases too if some statistic needs a second look at them. */
export interface Observations {
  readonly moments: Moments;
  /** Merging only joins the lists, since fresh memory is what a copy of many cases costs most. */
  readonly pieces: Piece[] | undefined;
}

/** Shorter pieces take more room apart than together. */
const MIN_PIECE_CASES = 512;

function emptyPiece(): Piece {
  return { values: emptySeries(), weights: undefined };
}

export function emptyObservations(keepsCases: boolean): Observations {
  return { moments: emptyMoments(), pieces: keepsCases ? [emptyPiece()] : undefined };
}

export function observe({ moments, pieces }: Observations, value: number, weight: number): void {
  addValue(moments, value, weight);
  if (pieces) keep(pieces[pieces.length - 1], value, weight);
}

/** The same for a run of valid values. Their weights are positive, and 1 unless `isWeighted`. */
export function observeAll(
  { moments, pieces }: Observations,
  measure: Measure,
  weights: Float64Array,
  first: number,
  end: number,
  isWeighted: boolean,
): void {
  addValues(moments, measure, weights, first, end);
  const piece = pieces?.at(-1);
  if (!piece) return;
  const runOf = (numbers: Float64Array): Series => ({ data: numbers.subarray(first, end), length: end - first });
  if (isWeighted) piece.weights ??= ones(piece.values.length);
  appendSeries(piece.values, runOf(measure.values));
  if (piece.weights) appendSeries(piece.weights, runOf(weights));
}

function keep(piece: Piece, value: number, weight: number): void {
  if (weight !== 1) piece.weights ??= ones(piece.values.length);
  append(piece.values, value);
  if (piece.weights) append(piece.weights, weight);
}

function ones(length: number): Series {
  return { data: new Float64Array(length).fill(1), length };
}

export function mergeObservations(observations: Observations, later: Observations): Observations {
  const { moments, pieces } = observations;
  mergeMoments(moments, later.moments);
  if (pieces) for (const piece of piecesOf(later)) addPiece(pieces, piece);
  return observations;
}

/** Only a list's last piece grows, and it is never one whose numbers another list shares. */
function addPiece(pieces: Piece[], { values, weights }: Piece): void {
  if (values.length >= MIN_PIECE_CASES)
    pieces.push({ values: { ...values }, weights: weights && { ...weights } }, emptyPiece());
  else for (let i = 0; i < values.length; i++) keep(pieces[pieces.length - 1], values.data[i], weights?.data[i] ?? 1);
}

function piecesOf({ pieces }: Observations): Piece[] {
  if (!pieces) throw new Error('the cases were not kept');
  return pieces;
}

/** Puts the cases in one piece. */
export function casesOf(observations: Observations): { values: Float64Array; weights: Float64Array } {
  const pieces = piecesOf(observations);
  const joined = (parts: readonly Series[]): Series => {
    if (parts.length === 1) return parts[0];
    const whole = emptySeries(parts.reduce((length, part) => length + part.length, 0));
    for (const part of parts) {
      whole.data.set(contents(part), whole.length);
      whole.length += part.length;
    }
    return whole;
  };
  const values = joined(pieces.map((piece) => piece.values));
  const isWeighted = pieces.some((piece) => piece.weights);
  const weights = isWeighted
    ? joined(pieces.map((piece) => piece.weights ?? ones(piece.values.length)))
    : ones(values.length);
  pieces.splice(0, pieces.length, { values, weights });
  return { values: contents(values), weights: contents(weights) };
}

/** The moments of the cases' distances from a centre. */
export function distancesFrom(observations: Observations, centre: number): Moments {
  const distances = emptyMoments();
  for (const piece of piecesOf(observations)) addDistances(distances, piece, centre);
  return distances;
}

function addDistances(distances: Moments, { values: { data, length }, weights }: Piece, centre: number): void {
  for (let i = 0; i < length; i++) addValue(distances, Math.abs(data[i] - centre), weights ? weights.data[i] : 1);
}

export function distributionOf(observations: Observations): Distribution {
  const { values, weights } = casesOf(observations);
  return Distribution.of(values, weights);
}
