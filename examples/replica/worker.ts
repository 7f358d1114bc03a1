import { type Commit, Table } from "@colonnade/table";

const port = self as unknown as Worker;

port.onmessage = ({ data: snapshot }: MessageEvent<Uint8Array>) => {
  const replica = Table.fromBytes(snapshot);
  port.onmessage = ({ data: commit }: MessageEvent<Commit>) => replica.replay(commit);
  replica.query().sortBy(["points", false]).watch(
    (ranking) => ranking.first(),
    (leader) => port.postMessage({ revision: replica.revision, leader }),
  );
};
