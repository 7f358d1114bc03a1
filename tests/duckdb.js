import { DuckDBInstance } from "@duckdb/node-api";

/** Runs `work` with a function that gives the rows of an SQL statement, from an in-process DuckDB. */
export async function withDuckDB(work) {
  const instance = await DuckDBInstance.create(":memory:", {
    autoinstall_known_extensions: "false",
  });
  const connection = await instance.connect();
  try {
    await work(async (sql) => (await connection.runAndReadAll(sql)).getRowsJS());
  } finally {
    connection.closeSync();
    instance.closeSync();
  }
}
