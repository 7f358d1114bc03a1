// The forms that questions take, in each contender's language. Each gives a function from the
// loaded data to what `raceDuck` takes.
import { desc, not, op, rolling } from "arquero";
import polars from "nodejs-polars";
import { arqueroPeer, polarsPeer } from "./peers.js";

const { col } = polars;

/** How far a statistic may be from DuckDB's, where a relative error means nothing near zero. */
const MARGIN = 1e-9;

const spelledAs = (sql, method, arquero = op[method]) => ({
  sql: (name) => `${sql}(${name})`,
  polars: (name) => col(name)[method](),
  arquero,
});

/** Each of our aggregates, for the peers. */
const AGGREGATES = {
  count: { sql: () => "count(*)", polars: () => polars.len(), arquero: op.count },
  sum: { ...spelledAs("sum", "sum"), sql: (name) => `coalesce(sum(${name}), 0)` },
  avg: spelledAs("avg", "mean"),
  min: spelledAs("min", "min"),
  max: spelledAs("max", "max"),
  median: spelledAs("median", "median"),
  stddev: spelledAs("stddev", "std", op.stdev),
  corr: { sql: (a, b) => `corr(${a}, ${b})`, polars: polars.pearsonCorr, arquero: op.corr },
  countDistinct: {
    sql: (name) => `count(distinct ${name})`,
    polars: (name) => col(name).dropNulls().nUnique(),
    arquero: op.distinct,
  },
};

/** `formula`, if given, makes one column of the aggregates, in each language. */
export const grouped = (keys, aggregates, formula) => ({ table, frame, columns }) => {
  const spelled = (language) =>
    Object.entries(aggregates).map(([as, aggregate]) => {
      const [operation, ...names] = [aggregate].flat();
      return [as, AGGREGATES[operation][language](...names)];
    });
  const values = formula?.sql ?? spelled("sql").map(([as, value]) => `${value} as ${as}`);
  const sql = `select ${keys}, ${values} from data group by ${keys}`;
  const expressions = spelled("polars").map(([as, value]) => value.alias(as));
  const isStatistic = Object.values(aggregates).some(([name]) => /stddev|corr/.test(name));
  return {
    ours() {
      const groups = table.query().groupBy(...keys).aggregate(aggregates);
      if (!formula) return groups;
      return groups.query().derive((c) => ({ value: formula.ours(c) }))
        .select(...keys, "value").toTable();
    },
    sql: () => sql,
    ordered: `${sql} order by min(rowid)`,
    margin: isStatistic ? MARGIN : 0,
    peers: [
      ...polarsPeer(frame, (lazy, inOrder) => {
        const groups = lazy.groupBy(keys, inOrder).agg(...expressions);
        return formula ? groups.select(...keys, formula.polars(col)) : groups;
      }),
      ...arqueroPeer(columns, (all) => {
        const groups = all.groupby(keys).rollup(Object.fromEntries(spelled("arquero")));
        return formula ? groups.derive({ value: formula.arquero }).select(keys, "value") : groups;
      }),
    ],
  };
};

/** The `count` greatest values of `name` for each `key`. */
export const greatest = (key, name, count) => ({ table, frame, columns }) => {
  const sql = `select ${key}, unnest(max(${name}, ${count})) as ${name}
    from data where ${name} is not null group by ${key}`;
  return {
    ours: () =>
      table.query().whereNot({ [name]: null }).select(key, name).sortBy([name, false])
        .groupBy(key).head(count),
    arrange: (result) => result.query().sortBy(key, name).toTable(),
    sql: () => sql,
    ordered: `from (${sql}) order by ${key} nulls first, ${name}`,
    peers: [
      ...polarsPeer(frame, (lazy, inOrder) => {
        const top = lazy.filter(col(name).isNotNull()).groupBy(key)
          .agg(col(name).sort(true).head(count)).explode(name);
        return inOrder ? top.sort({ by: [key, name] }) : top;
      }),
      ...arqueroPeer(
        columns,
        (all) => all.select(key, name).groupby(key).orderby(desc(name)).slice(0, count),
        (result) => result.ungroup().orderby(key, name),
      ),
    ],
  };
};

export const joined = (rightName, on, how = "inner") => ({ data, [rightName]: right }) => {
  const sql = `select data.*, ${rightName}.* exclude (${on})
    from data ${how} join ${rightName} on data.${on} = ${rightName}.${on}`;
  const suffix = "_right";
  function inLeftOrder(result) {
    const positions = data.columns.select("id3").derive({ position: op.row_number() });
    return result.lookup(positions, "id3", "position").orderby("position").select(not("position"));
  }
  return {
    ours: () => data.table.query().join(right.table, { on, how }),
    sql: () => sql,
    ordered: `${sql} order by data.rowid`,
    peers: [
      ...polarsPeer(data.frame, (lazy, inOrder) => {
        const maintainOrder = inOrder ? "left" : "none";
        return lazy.join(right.frame.lazy(), { on, how, suffix, maintainOrder });
      }),
      ...arqueroPeer(data.columns, (left) => {
        const options = { left: how === "left", suffix: ["", suffix] };
        return left.join(right.columns, on, undefined, options);
      }, inLeftOrder),
    ],
  };
};

export const sorted = (...keys) => ({ table, frame }) => {
  const sql = `from data order by ${keys.map((key) => `${key} nulls first`)}`;
  return {
    ours: () => table.query().sortBy(...keys).toTable(),
    sql: () => sql,
    ordered: `${sql}, rowid`,
    peers: polarsPeer(frame, (lazy, maintainOrder) => lazy.sort({ by: keys, maintainOrder })),
  };
};

/** Counts the rows whose `name` is in `listOf(i)`. */
export const listed = (name, listOf) => ({ table, frame }) => ({
  ours: (i) => table.query().where({ [name]: { in: listOf(i) } }).count(),
  sql: (i) => `select count(*) from data where ${name} in (${listOf(i)})`,
  peers: polarsPeer(frame, (lazy, _, i) => {
    const list = polars.lit(polars.Series("list", listOf(i), polars.Int32));
    return lazy.select(col(name).isIn(list).sum());
  }),
});

/** Counts the rows where `a` is greater than `b`. */
export const compared = (a, b) => ({ table, frame, columns }) => ({
  ours: () => table.query().where((c) => c[a].gt(c[b])).count(),
  sql: () => `select count(*) from data where ${a} > ${b}`,
  peers: [
    ...polarsPeer(frame, (lazy) => lazy.select(col(a).gt(col(b)).sum()))
      .map((peer) => ({ ...peer, goals: { aim: 1 } })),
    ...arqueroPeer(columns, (all) => all.filter(`d => d.${a} > d.${b}`).count()),
  ],
});

/** The mean of `name` over the last `rows` rows with the same `key`. */
export const rolled = (key, name, rows) => ({ table, frame, columns }) => {
  const sql = `select ${key}, ${name}, avg(${name})
    over (partition by ${key} order by rowid rows ${rows - 1} preceding) as mean from data`;
  const mean = col(name).rollingMean({ windowSize: rows, minPeriods: 1 }).over(key).alias("mean");
  return {
    ours: () =>
      table.query().select(key, name).groupBy(key).window({ mean: ["rollingAvg", name, rows] }),
    sql: () => sql,
    ordered: `${sql} order by rowid`,
    margin: MARGIN,
    peers: [
      ...polarsPeer(frame, (lazy) => lazy.select(key, name, mean)),
      ...arqueroPeer(columns, (all) =>
        all.select(key, name).groupby(key)
          .derive({ mean: rolling(op.mean(name), [1 - rows, 0]) })),
    ],
  };
};

export function revenueByMonth({ table, frame, columns }) {
  const sql =
    `select date_trunc('month', date) as month, coalesce(sum(price * quantity), 0) as total
    from data group by month`;
  return {
    ours: () =>
      table.query()
        .derive((c) => ({ month: c.date.trunc("month"), revenue: c.price.mul(c.quantity) }))
        .groupBy("month").aggregate({ total: ["sum", "revenue"] }),
    sql: () => sql,
    ordered: `${sql} order by min(rowid)`,
    margin: MARGIN,
    peers: [
      ...polarsPeer(
        frame,
        (lazy, inOrder) =>
          lazy.withColumns(col("date").dt.truncate("1mo").cast(polars.Datetime("ms")))
            .groupBy("date", inOrder).agg(col("price").mul(col("quantity")).sum()),
      ),
      ...arqueroPeer(
        columns,
        (all) =>
          all.groupby({ month: "d => op.utcdatetime(op.utcyear(d.date), op.utcmonth(d.date))" })
            .rollup({ total: "d => op.sum(d.price * d.quantity)" }),
      ),
    ],
  };
}
