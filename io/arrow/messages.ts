// The schema and the batches of an Arrow file or stream, with their bodies still undecoded.
import { type Schema, tableFromIPC } from "@uwdata/flechette";
import { viewOf } from "../../columns/vectors/text.ts";
import { joinParts } from "../../internal/bytes.ts";
import { fail } from "../../internal/errors.ts";
import { checkWithin, FlatTable } from "./flatbuffer.ts";

const MAGIC = new TextEncoder().encode("ARROW1");
const CONTINUATION = -1;
const MAX_DEPTH = 200;

// The numbers of the fields of Arrow's metadata tables, and of its kinds of message.
const MESSAGE = { version: 0, kind: 1, header: 2, bodyLength: 3 };
const KIND = { schema: 1, dictionary: 2, records: 3 };
const FOOTER = { schema: 1, dictionaries: 2, records: 3, metadata: 4 };
const SCHEMA = { endianness: 0, fields: 1, metadata: 2 };
const FIELD = { typeID: 2, type: 3, children: 5, metadata: 6 };
const UNION = { typeID: 14, members: 1 };
const DICTIONARY = { id: 0, records: 1, isDelta: 2 };
const RECORDS = { length: 0, nodes: 1, buffers: 2, compression: 3, variadicCounts: 4 };

/** A batch of rows, or of a dictionary's entries. */
export interface Message {
  readonly version: number;
  readonly length: number;
  /** The length and null count of each array, depth first. */
  readonly nodes: readonly number[][];
  /** The start and size of each buffer in `body`. */
  readonly buffers: readonly number[][];
  readonly variadicCounts: readonly number[];
  readonly codec: number | undefined;
  readonly body: Uint8Array;
  readonly dictionary?: { readonly id: number; readonly isDelta: boolean };
}

export interface Contents {
  readonly schema: Schema;
  /** Each dictionary comes before the rows that use it. */
  readonly messages: readonly Message[];
}

interface Envelope {
  readonly root: FlatTable;
  readonly body: Uint8Array;
  readonly end: number;
}

/** Undefined at the end of the stream. */
function envelopeAt(bytes: Uint8Array, start: number): Envelope | undefined {
  const view = viewOf(bytes);
  if (start === bytes.length) return undefined;
  checkWithin("a message", start, 4, bytes.length);
  const head = start + (view.getInt32(start, true) === CONTINUATION ? 8 : 4);
  const headSize = view.getInt32(head - 4, true);
  if (headSize === 0) return undefined;
  checkWithin("a message", head, headSize, bytes.length);
  const body = head + headSize;
  const root = FlatTable.rootOf(bytes.subarray(head, body));
  const size = root.long(MESSAGE.bodyLength);
  checkWithin("the body of a message", body, size, bytes.length);
  return { root, body: bytes.subarray(body, body + size), end: body + size };
}

function messageOf(envelope: Envelope | undefined): Message {
  const kind = envelope?.root.byte(MESSAGE.kind);
  const header = envelope?.root.table(MESSAGE.header);
  const records = kind === KIND.dictionary ? header?.table(DICTIONARY.records) : header;
  if (!envelope || !header || !records || (kind !== KIND.dictionary && kind !== KIND.records)) {
    throw new RangeError(`expected a batch, found a message of kind ${kind}`);
  }
  return {
    version: envelope.root.byte(MESSAGE.version),
    length: records.long(RECORDS.length),
    nodes: records.structs(RECORDS.nodes, 2),
    buffers: records.structs(RECORDS.buffers, 2),
    variadicCounts: records.structs(RECORDS.variadicCounts, 1).flat(),
    codec: records.table(RECORDS.compression)?.byte(0),
    body: envelope.body,
    dictionary: kind === KIND.dictionary
      ? { id: header.long(DICTIONARY.id), isDelta: header.byte(DICTIONARY.isDelta) !== 0 }
      : undefined,
  };
}

/** The library trusts the counts in a schema, which has `size` bytes at most. */
function checkSchema(schema: FlatTable | undefined, size: number): void {
  if (!schema) throw new RangeError("there is no schema");
  if (schema.byte(SCHEMA.endianness) !== 0) {
    fail("INVALID_INPUT", "expected little-endian Arrow, found big-endian");
  }
  let parts = 0;
  const visit = (fields: readonly FlatTable[], depth: number): void => {
    if (depth > MAX_DEPTH) throw new RangeError(`types are nested over ${MAX_DEPTH} deep`);
    for (const field of fields) {
      parts += 1 + field.tables(FIELD.metadata).length;
      checkWithin("the schema", 0, parts, size);
      if (field.byte(FIELD.typeID) === UNION.typeID) {
        field.table(FIELD.type)?.vector(UNION.members, 4);
      }
      visit(field.tables(FIELD.children), depth + 1);
    }
  };
  schema.vector(SCHEMA.metadata, 4);
  visit(schema.tables(SCHEMA.fields), 0);
}

function readStream(bytes: Uint8Array): Contents {
  const first = envelopeAt(bytes, 0);
  if (first?.root.byte(MESSAGE.kind) !== KIND.schema) throw new RangeError("there is no schema");
  checkSchema(first.root.table(MESSAGE.header), first.end);
  const messages: Message[] = [];
  for (let next = envelopeAt(bytes, first.end); next; next = envelopeAt(bytes, next.end)) {
    if (next.root.byte(MESSAGE.kind) !== KIND.schema) messages.push(messageOf(next));
  }
  return { schema: tableFromIPC(bytes.subarray(0, first.end)).schema, messages };
}

function readFile(bytes: Uint8Array): Contents {
  const end = bytes.length - MAGIC.length - 4;
  if (!hasMagicAt(bytes, end + 4)) throw new RangeError("the end of the file is missing");
  const size = viewOf(bytes).getInt32(end, true);
  checkWithin("the footer", end - size, size, end);
  const footer = FlatTable.rootOf(bytes.subarray(end - size, end));
  checkSchema(footer.table(FOOTER.schema), size);
  const messages = [FOOTER.dictionaries, FOOTER.records]
    .flatMap((field) => footer.structs(field, 3))
    .map(([start]) => messageOf(envelopeAt(bytes, start)));
  // The library is shown a file with the schema alone.
  const empty = joinParts([MAGIC, bytes.subarray(end - size)]);
  for (const field of [FOOTER.dictionaries, FOOTER.records, FOOTER.metadata]) {
    const list = footer.vector(field, 0);
    if (list) viewOf(empty).setUint32(MAGIC.length + list.at, 0);
  }
  return { schema: tableFromIPC(empty).schema, messages };
}

function hasMagicAt(bytes: Uint8Array, at: number): boolean {
  return MAGIC.every((byte, i) => bytes[at + i] === byte);
}

export function contentsOf(bytes: Uint8Array): Contents {
  return hasMagicAt(bytes, 0) ? readFile(bytes) : readStream(bytes);
}
