import { expect, test } from 'vitest';
import { defaultSettings } from '../../runtime/engine/settings.ts';
import { boxOf, histogram, normalPlots } from '../../runtime/output/chart-builders.ts';
import { drawChart } from '../../runtime/output/charts/draw-chart.ts';
import { run } from '../support/spsc.js';

const DATA = `DATA LIST LIST NOTABLE /g h x y w (F2).
BEGIN DATA
1 1 2 1 1
1 1 4 . 1
1 2 9 3 2
2 1 5 5 4
9 2 7 7 2
END DATA.
MISSING VALUES g (9).
VALUE LABELS g 1 'one' 2 'two'.
WEIGHT BY w.
`;

const charts = async (syntax) => (await run(DATA + syntax)).items;

test.each([
  ['BAR=COUNT BY g', ['one', 'two'], [[4, 4]]],
  ['BAR=COUNT BY g /MISSING=REPORT', ['one', 'two', 'Missing'], [[4, 4, 2]]],
  ['BAR=CUPCT BY g /MISSING=INCLUDE', ['one', 'two', '9'], [[40, 80, 100]]],
  [
    'BAR=PCT BY g BY h',
    ['one', 'two'],
    [
      [25, 50],
      [25, 0],
    ],
  ],
  [
    'BAR(GROUPED)=PCT BY h BY g',
    ['1', '2'],
    [
      [50, 50],
      [100, 0],
    ],
  ],
  [
    'LINE(MULTIPLE)=MEAN(x) BY g BY h',
    ['one', 'two'],
    [
      [3, 5],
      [9, null],
    ],
  ],
  [
    'LINE=SUM(x y) BY g',
    ['one', 'two'],
    [
      [20, 20],
      [7, 20],
    ],
  ],
  [
    'LINE=SUM(x y) BY g /MISSING=VARIABLEWISE',
    ['one', 'two'],
    [
      [24, 20],
      [7, 20],
    ],
  ],
  [
    'BAR=MEDIAN(x) MODE(x) PGT(6)(x) NIN(4, 5)(x)',
    ['Median of x', 'Mode of x', '% > 6 of x', 'N from 4 to 5 of x'],
    [[5, 5, 40, 5]],
  ],
  ['PIE=MAX(x) BY h', ['1', '2'], [[5, 9]]],
  ['PARETO(NOCUM)(SIMPLE)=SUM(x) BY h', ['2', '1'], [[32, 26]]],
  ['PARETO(NOCUM SIMPLE)=SUM(x) BY h', ['2', '1'], [[32, 26]]],
  ['LINE=VALUE(y)', ['1', '2', '3', '4', '5'], [[1, null, 3, 5, 7]]],
])('GRAPH /%s', async (request, categories, values) => {
  const [{ chart }] = await charts(`GRAPH /${request}.`);
  expect(chart.categories).toEqual(categories);
  expect(chart.series.map((series) => series.values)).toEqual(values);
});

test('error bars are confidence intervals', async () => {
  const [{ chart }] = await charts('GRAPH /ERRORBAR(CI 90)=x BY g.');
  // From t.test(c(2, 4, 9, 9), conf.level = 0.9) in R, with t = 2.353363.
  expect(chart.series[0].high[0]).toBeCloseTo(6 + 2.353363 * Math.sqrt(38 / 3 / 4), 5);
});

test('panels and SPLIT FILE groups are named in the titles', async () => {
  const items = await charts(
    "SPLIT FILE BY g.\nGRAPH /SCATTERPLOT(BIVAR)=x WITH y /PANEL ROWVAR=h ROWOP=CROSS /TITLE='T'.",
  );
  expect(items.map(({ title, chart }) => [title, chart.series[0].x])).toEqual([
    ['T, g = one, h = 1', [2]],
    ['T, g = one, h = 2', [9]],
    ['T, g = two, h = 1', [5]],
    ['T, g = 9, h = 2', [7]],
  ]);
});

test('a histogram counts weights, and without cases there is a warning', async () => {
  expect((await charts('GRAPH /HISTOGRAM=h.'))[0].chart).toMatchObject({ start: 0.5, binWidth: 1, counts: [6, 4] });
  const { items, messages } = await run(`${DATA}COMPUTE z = $SYSMIS.\nGRAPH /HISTOGRAM(NORMAL)=z.`);
  expect([items, messages.map(({ severity }) => severity)]).toEqual([[], ['warning']]);
});

test("Tukey's box tells outliers from extremes", () => {
  expect(boxOf([-9, 1, 2, 3, 4, 7, 9], [2, 3, 4])).toMatchObject({
    low: 1,
    high: 7,
    outliers: [
      { value: -9, isExtreme: true },
      { value: 9, isExtreme: false },
    ],
  });
});

test.each([[[]], [[5]], [[0, 0]], [[1e-300, 2e-300]], [[-1e299, 1e299]], [[1e15, 1e15 + 1]]])(
  '%j can be drawn',
  (values) => {
    const sample = { values, weights: values.map(() => 1) };
    const categories = values.map(String);
    const all = [
      histogram('x', sample, { normal: true }),
      ...normalPlots('x', sample),
      { type: 'box', categories: ['x'], series: [{ boxes: [boxOf(values, [values[0], values[0], values.at(-1)])] }] },
      ...['bar', 'stackedBar', 'line', 'area', 'errorBar', 'pie'].map((type) => ({
        type,
        categories,
        series: [{ values }],
      })),
    ];
    for (const chart of all)
      expect(drawChart(chart, defaultSettings()).svg, chart.type).not.toMatch(/NaN|Infinity|undefined/);
  },
);
