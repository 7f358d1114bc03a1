// Codecs by their names in Parquet. Each is loaded when a file first needs it.
import { checkSize, type Decompress, nativeCodec } from "./native.ts";

function checked(decompress: Decompress): Decompress {
  return (input, size) => {
    const output = decompress(input, size);
    checkSize(output.length, size);
    return output;
  };
}

// The package's index compiles WebAssembly as it loads, so its files are imported one by one.
async function plainGzip(): Promise<Decompress> {
  // @ts-ignore: only the index has types
  const { gunzip } = await import("hyparquet-compressors/src/gzip.js");
  return checked((input, size) => gunzip(input, new Uint8Array(size)));
}

async function plainBrotli(): Promise<Decompress> {
  // @ts-ignore: only the index has types
  const { decompressBrotli } = await import("hyparquet-compressors/src/brotli.js");
  return checked(decompressBrotli);
}

export async function loadCodec(name: string): Promise<Decompress> {
  switch (name) {
    case "UNCOMPRESSED":
      return checked((input) => input);
    case "SNAPPY":
      return (await import("./snappy.ts")).decompressSnappy;
    case "ZSTD":
      return (await import("./zstd.ts")).decompressZstd;
    case "LZ4":
      return (await import("./lz4.ts")).decompressLZ4Hadoop;
    case "LZ4_RAW":
      return (await import("./lz4.ts")).decompressLZ4Block;
    case "GZIP":
      return nativeCodec("gunzipSync") ?? await plainGzip();
    case "BROTLI":
      return nativeCodec("brotliDecompressSync") ?? await plainBrotli();
    default:
      throw new RangeError(`expected Snappy, Zstandard, gzip, Brotli or LZ4, found ${name}`);
  }
}
