// The forms that questions take, in each contender's language. Each gives a function from the
// loaded data to what `raceDuck` takes.
import polars from "nodejs-polars";

/** Each of our aggregates, for the peers. */
const AGGREGATES = {
  count: { sql: () => "count(*)", polars: () => polars.len() },
  sum: { sql: (name) => `coalesce(sum(${name}), 0)`, polars: (name) => polars.col(name).sum() },
  avg: { sql: (name) => `avg(${name})`, polars: (name) => polars.col(name).mean() },
  countDistinct: {
    sql: (name) => `count(distinct ${name})`,
    polars: (name) => polars.col(name).dropNulls().nUnique(),
  },
};

/** `lazyOf(i, inOrder)` is Polars' query. As with DuckDB, only the check asks for our order. */
function polarsPeer(lazyOf) {
  function ordered() {
    const found = lazyOf(0, true).collectSync();
    const columns = found.getColumns();
    return {
      length: found.height,
      rowAt: (i) => found.row(i),
      columnAt: (k) => columns[k].toArray(),
    };
  }
  return { name: "Polars", run: (i) => lazyOf(i, false).collectSync(), ordered };
}

export const grouped = (keys, aggregates) => ({ table, frame }) => {
  const spelled = (language) =>
    Object.entries(aggregates).map(([as, aggregate]) => {
      const [operation, name] = [aggregate].flat();
      return [AGGREGATES[operation][language](name), as];
    });
  const columns = spelled("sql").map(([value, as]) => `${value} as ${as}`);
  const sql = `select ${keys}, ${columns} from data group by ${keys}`;
  const expressions = spelled("polars").map(([value, as]) => value.alias(as));
  return {
    ours: () => table.query().groupBy(...keys).aggregate(aggregates),
    sql: () => sql,
    ordered: `${sql} order by min(rowid)`,
    peers: [polarsPeer((_, inOrder) => frame.lazy().groupBy(keys, inOrder).agg(...expressions))],
  };
};

export const sorted = (...keys) => ({ table, frame }) => {
  const sql = `from data order by ${keys.map((key) => `${key} nulls first`)}`;
  return {
    ours: () => table.query().sortBy(...keys).toTable(),
    sql: () => sql,
    ordered: `${sql}, rowid`,
    peers: [polarsPeer((_, maintainOrder) => frame.lazy().sort({ by: keys, maintainOrder }))],
  };
};

/** Counts the rows whose `name` is in `listOf(i)`. */
export const listed = (name, listOf) => ({ table, frame }) => ({
  ours: (i) => table.query().where({ [name]: { in: listOf(i) } }).count(),
  sql: (i) => `select count(*) from data where ${name} in (${listOf(i)})`,
  peers: [polarsPeer((i) => {
    const list = polars.lit(polars.Series("list", listOf(i), polars.Int32));
    return frame.lazy().select(polars.col(name).isIn(list).sum());
  })],
});
