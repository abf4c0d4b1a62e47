// AssemblyScript: `addRow` of statistics/triangle.ts, for many cases.

const NEGLIGIBLE = 1e-250;

/**
 * Each case's row is 1 and then its values in the columns, of which `columns` has the addresses. `state` holds the
 * triangle's scales, its rows, and room for the case's row.
 */
export function addRows(columns: usize, size: usize, weights: usize, first: usize, end: usize, state: usize): void {
  const width = size << 3;
  const row = state + width * (size + 1);
  for (let at = first << 3; at < end << 3; at += 8) {
    let weight = load<f64>(weights + at);
    if (weight === 0) continue;
    store<f64>(row, 1);
    for (let j: usize = 8; j < width; j += 8)
      store<f64>(row + j, load<f64>(<usize>load<u32>(columns + (j >> 1) - 4) + at));
    for (let i: usize = 0, own = state + width; i < width && weight > 0; i += 8, own += width) {
      const lead = load<f64>(row + i);
      const added = weight * lead * lead;
      if (added < NEGLIGIBLE) continue;
      const earlier = load<f64>(state + i);
      const scale = earlier + added;
      const shares = f64x2.div(f64x2(earlier, weight * lead), f64x2.splat(scale));
      const kept = f64x2.extract_lane(shares, 0);
      const taken = f64x2.extract_lane(shares, 1);
      store<f64>(state + i, scale);
      weight *= kept;
      for (let j = i + 8; j < width; j += 8) {
        const value = load<f64>(row + j);
        const entry = load<f64>(own + j);
        const left = value - lead * entry;
        store<f64>(row + j, left);
        if (kept >= 0.5) store<f64>(own + j, entry + taken * left);
        else store<f64>(own + j, kept * entry + taken * value);
      }
    }
  }
}
