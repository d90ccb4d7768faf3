/** Undoes `xtask/src/pack.rs`, which describes the format. */

import { XzReadableStream } from "xz-decompress";

const RULES = 256;
const STREAMS = 7;
const KEEPS_A_BYTE = 8;

export async function unpack(download: ReadableStream<Uint8Array>): Promise<ArrayBuffer> {
  const packed = new DataView(await new Response(new XzReadableStream(download)).arrayBuffer());
  const starts = [RULES + 4 * STREAMS];
  for (let stream = 0; stream < STREAMS; stream++) {
    starts.push((starts[stream] ?? 0) + packed.getUint32(RULES + 4 * stream, true));
  }
  const module = new Uint8Array(packed.byteLength - (starts[0] ?? 0));
  const next = Int32Array.from(starts);
  let written = 0;
  const copyByte = (stream: number) => {
    const at = next[stream] ?? 0;
    next[stream] = at + 1;
    return (module[written++] = packed.getUint8(at));
  };

  while ((next[0] ?? 0) < (starts[1] ?? 0)) {
    const rule = packed.getUint8(copyByte(0));
    if (rule & KEEPS_A_BYTE) copyByte(0);
    const stream = rule % KEEPS_A_BYTE;
    // A number's last byte is the first below 0x80.
    if (stream > 0) while (copyByte(stream) >= 0x80);
  }
  module.set(new Uint8Array(packed.buffer, starts[STREAMS - 1]), written);
  return module.buffer;
}
