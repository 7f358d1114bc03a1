// A table whose replica, in a Worker, follows it commit by commit. Run it with `deno task replica`.
import { deepStrictEqual } from "node:assert";
import { createTable, FLAG_KEY, increment } from "@colonnade/table";

const scores = createTable({ player: { type: "str", flags: FLAG_KEY }, points: { type: "u32" } });
scores.addRow({ player: "red", points: 0 });

// The snapshot carries the revision, so the next commit is the one that the replica expects.
const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
worker.postMessage(scores.toBytes());
scores.subscribe((commit) => worker.postMessage(commit));

scores.upsert("player", { player: "blue", points: 5 });
scores.transaction(() => {
  scores.query().where({ player: "red" }).update({ points: increment(7) });
  scores.query().where({ player: "blue" }).update({ points: increment(-1) });
});

worker.onmessage = ({ data: { revision, leader } }) => {
  console.log(`At revision ${revision}, the replica's leader is`, leader);
  if (revision < scores.revision) return;
  deepStrictEqual(leader, scores.query().sortBy(["points", false]).first());
  worker.terminate();
};
