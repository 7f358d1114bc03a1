import uPlot from "uplot";

/** `count` bins of `width`, from `start`. The first and the last take all that lies beyond them. */
export interface Bins {
  readonly start: number;
  readonly width: number;
  readonly count: number;
}

export const binOf = ({ start, width, count }: Bins, value: number): number =>
  Math.min(Math.max(Math.floor((value - start) / width), 0), count - 1);

const compact = new Intl.NumberFormat("en-US", { notation: "compact" });

/** A bar chart in `box`. While the user drags across it, `onBrush` gets the bins under the drag. */
export function histogram(
  box: HTMLElement,
  bins: Bins,
  onBrush: (range?: { gte: number; lte: number }) => void,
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
    const [gte, lte] = [left, left + width].map((x) => binOf(bins, chart.posToVal(x, "x")));
    onBrush(width > 0 ? { gte, lte } : undefined);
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
    draw: (counts: Map<number, number>) =>
      chart.setData([centers, centers.map((_, bin) => counts.get(bin) ?? 0)]),
    clear,
  };
}
