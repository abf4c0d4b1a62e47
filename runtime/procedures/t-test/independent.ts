import { StringColumn } from '../../data/column.ts';
import { type Literal, toValue, type Value } from '../../data/value.ts';
import type { Variable } from '../../data/variable.ts';
import type { VariableList } from '../../data/variable-list.ts';
import type { Context } from '../../engine/context.ts';
import type { CaseInput, Procedure } from '../../engine/procedure.ts';
import { formatNumber } from '../../formats/output.ts';
import { allocateBeside } from '../../kernels/workspace.ts';
import { type Content, valueCell, variableCell } from '../../output/cell.ts';
import { PivotTable } from '../../output/pivot-table.ts';
import { inPairs } from '../../statistics/arrays.ts';
import { GroupObserver } from '../../statistics/group-observer.ts';
import { TEstimate, welchEstimate } from '../../statistics/inference.ts';
import { meanDifference, standardDeviation, standardError } from '../../statistics/moments.ts';
import { emptyObservations, mergeObservations, type Observations } from '../../statistics/observations.ts';
import { bindMeasure, CaseScreen } from '../../statistics/screening.ts';
import { leaves, putLine, SIGNIFICANCE, variableLeaves } from '../../statistics/tables.ts';
import { absoluteDeviations, fTestLine, meanSquare, partition } from '../../statistics/variance-analysis.ts';
import { modelAnalysis } from '../model-analysis.ts';
import {
  DEFAULT_LEVEL,
  intervalLeaves,
  SAMPLE_HEADINGS,
  sampleLine,
  type TTestOptions,
  testLeaves,
  testLine,
} from './shared.ts';

export interface GroupDefinition {
  readonly variable: string;
  /** The two groups' values, or one value at which the first group starts. */
  readonly values: readonly Literal[];
}

export function independentTTest(list: VariableList, groups: GroupDefinition, options: TTestOptions = {}): Procedure {
  return modelAnalysis<Observations[][]>('T-Test', (input) => {
    const { context } = input;
    const { weight, encoding } = input.dictionary;
    const variables = input.variables(list, { type: 'numeric' });
    const measures = variables.map((variable) => bindMeasure(input, variable, options.includeUserMissing));
    const factor = input.dictionary.get(groups.variable, typeof groups.values[0] === 'string' ? 'string' : 'numeric');
    const values = groups.values.map((literal) => toValue(literal, encoding));
    const classify = classifier(input, factor, values);
    const screen = new CaseScreen(input, [factor, ...(options.listwise ? variables : [])], options.includeUserMissing);
    const observer = new GroupObserver(input, measures);
    return {
      start: () => variables.map(() => [emptyObservations(true), emptyObservations(true)]),
      add(state, first, end) {
        const sides = [0, 1].map((side) => state.map((samples) => samples[side]));
        observer.add(sides, classify(first, end), screen.weights(first, end), first, end);
      },
      merge: (state, later) => inPairs(state.flat(), later.flat(), mergeObservations),
      finish(state) {
        const cut = (): string =>
          factor.valueLabels.get(values[0]) ?? formatNumber(values[0] as number, factor.printFormat, context.settings);
        const labels: Content[] =
          values.length === 1 ? [`≥${cut()}`, `<${cut()}`] : values.map((value) => valueCell(factor, value, encoding));
        const table = new PivotTable('Group Statistics', { weight });
        const line = leaves(table.columns('Statistics'), ...SAMPLE_HEADINGS);
        const rows = variableLeaves(table.rows('Dependent Variables'), variables);
        const groupDimension = table.rows('Group', { showName: true });
        labels.forEach((label, side) => {
          const group = groupDimension.leaf(label);
          for (const [k, row] of rows.entries()) putLine(table, line, sampleLine(state[k][side].moments), row, group);
        });
        context.show(table);
        showTests(variables, state, options, context);
      },
    };
  });
}

/** Gives each case its group, 0 or 1, or -1 if it is in neither. */
function classifier(
  input: CaseInput,
  factor: Variable,
  [a, b]: readonly Value[],
): (first: number, end: number) => Int32Array {
  const column = input.column(factor);
  const sides = allocateBeside(input.weights(), Int32Array, input.capacity);
  return (first, end) => {
    for (let i = first; i < end; i++) {
      const value = column instanceof StringColumn ? column.trimmed(i) : column[i];
      // Sums and not branches, since the groups mostly come in no order.
      sides[i] = b === undefined ? 1 - +(value >= a) : +(value === a) + 2 * (+(value === b) & +(value !== a)) - 1;
    }
    return sides;
  };
}

function showTests(
  variables: readonly Variable[],
  samples: readonly (readonly Observations[])[],
  options: TTestOptions,
  context: Context,
): void {
  const { level = DEFAULT_LEVEL } = options;
  const table = new PivotTable('Independent Samples Test');
  const statistics = table.columns('Statistics');
  const leveneLeaves = leaves(statistics.group("Levene's Test for Equality of Variances"), 'F', SIGNIFICANCE);
  const group = statistics.group('T-Test for Equality of Means');
  const line = [
    ...testLeaves(group, 'df'),
    ...leaves(group, 'Mean Difference', 'Std. Error Difference'),
    ...intervalLeaves(group, options),
  ];
  const rows = variableLeaves(table.rows('Dependent Variables'), variables);
  const assumptions = leaves(table.rows('Assumptions'), 'Equal variances assumed', 'Equal variances not assumed');
  const differences = samples.map((pair, k) => {
    const [a, b] = pair.map(({ moments }) => moments);
    const value = meanDifference(a, b);
    const { within } = partition([a, b]);
    const [deviation, relativeError] = [Math.sqrt(meanSquare(within)), Math.sqrt(1 / a.weight + 1 / b.weight)];
    const parts = [a, b].map((moments) => ({ variance: standardError(moments) ** 2, df: moments.weight - 1 }));
    const estimates = [new TEstimate(value, deviation * relativeError, within.df), welchEstimate(value, parts)];
    const [f, , , significance] = fTestLine(partition(absoluteDeviations(pair)));
    if (!options.hidesLevene) putLine(table, leveneLeaves, [f, significance], rows[k], assumptions[0]);
    estimates.forEach((estimate, e) => {
      const values = [...testLine(estimate, options), value, estimate.error, ...estimate.interval(level)];
      putLine(table, line, values, rows[k], assumptions[e]);
    });
    if (Number.isNaN(estimates[0].t)) {
      context.warn(`\`${variables[k].name}\` cannot be tested: a group is empty, or neither group varies`);
    }
    const control = { deviation: standardDeviation(b), df: b.weight - 1 };
    return {
      label: variableCell(variables[k]),
      value,
      relativeError,
      standardizer: { deviation, df: within.df },
      control,
    };
  });
  context.show(table);
  if (options.effectSizes) context.show(options.effectSizes('Independent Samples Effect Sizes', differences, level));
}
