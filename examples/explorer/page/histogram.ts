import uPlot from "uplot";

/** `count` bins of `width`, from `start`. The first and the last take all that lies beyond them. */
export interface Bins {
  readonly start: number;
  readonly width: number;
  readonly count: number;
}

interface Range {
  gte?: number;
  lt?: number;
}

const binOf = ({ start, width, count }: Bins, value: number): number =>
  Math.min(Math.max(Math.floor((value - start) / width), 0), count - 1);

/** The values in the bins from `first` to `last`. */
function valuesIn({ start, width, count }: Bins, first: number, last: number): Range {
  return {
    ...first > 0 && { gte: start + first * width },
    ...last < count - 1 && { lt: start + (last + 1) * width },
  };
}

const compact = new Intl.NumberFormat("en-US", { notation: "compact" });

/** A bar chart in `box`. While the user drags across it, `onBrush` gets the values under the drag. */
export function histogram(
  box: HTMLElement,
  bins: Bins,
  onBrush: (range?: Range) => void,
) {
  const { start, width, count } = bins;
  const centers = Array.from({ length: count }, (_, bin) => start + (bin + 0.5) * width);
  const size = () => ({ width: box.clientWidth - 28, height: 190 });
  const style = {
    stroke: "#56657a",
    ticks: { show: false },
    grid: { stroke: "#e8ecf2", width: 1 },
  };
  const report = (chart: uPlot) => {
    const { left, width } = chart.select;
    const [first, last] = [left, left + width].map((x) => binOf(bins, chart.posToVal(x, "x")));
    const isPartial = width > 0 && last - first < count - 1;
    onBrush(isPartial ? valuesIn(bins, first, last) : undefined);
  };
  const chart = new uPlot(
    {
      ...size(),
      legend: { show: false },
      cursor: { y: false, points: { show: false }, drag: { setScale: false } },
      scales: {
        x: { time: false, range: [start, start + count * width] },
        y: { range: (_chart, _min, max) => [0, max * 1.05 || 1] },
      },
      axes: [
        { ...style, size: 28, grid: { show: false } },
        { ...style, size: 44, values: (_chart, ticks) => ticks.map(compact.format) },
      ],
      series: [{}, {
        fill: "#2563c9",
        width: 0,
        points: { show: false },
        paths: uPlot.paths.bars!({ size: [0.85] }),
      }],
      hooks: { setCursor: [report], setSelect: [report] },
    },
    [centers, []],
    box,
  );
  addEventListener("resize", () => chart.setSize(size()));

  const clear = () => chart.setSelect({ left: 0, top: 0, width: 0, height: 0 });
  // The chart keeps the click that ends a drag to itself.
  chart.over.addEventListener("click", clear);

  return {
    /** Takes a count for each value at which a bin starts, also beyond the chart's ends. */
    draw(counts: Map<number, number>) {
      const heights = centers.map(() => 0);
      for (const [value, rows] of counts) heights[binOf(bins, value)] += rows;
      chart.setData([centers, heights]);
    },
    clear,
  };
}
