// Read a zip with the browser's own inflater. Python could, but it needs these files to start.

const DIRECTORY_ENTRY = 0x02014b50;
const END = 0x06054b50;

// Each file's path and bytes, for the paths that are wanted.
export async function unzipped(blob, isWanted = () => true) {
  const bytes = new Uint8Array(await blob.arrayBuffer());
  const view = new DataView(bytes.buffer);
  const [short, long] = [(at) => view.getUint16(at, true), (at) => view.getUint32(at, true)];
  let end = bytes.length - 22;
  while (end >= 0 && long(end) !== END) end--;
  if (end < 0) throw new Error("an archive is cut off");

  const files = [];
  for (let at = long(end + 16); long(at) === DIRECTORY_ENTRY;) {
    const path = new TextDecoder().decode(bytes.subarray(at + 46, at + 46 + short(at + 28)));
    const header = long(at + 42);
    const start = header + 30 + short(header + 26) + short(header + 28);
    const stored = bytes.subarray(start, start + long(at + 20));
    if (!path.endsWith("/") && isWanted(path)) {
      files.push([path, short(at + 10) ? await inflated(stored, long(at + 24)) : stored]);
    }
    at += 46 + short(at + 28) + short(at + 30) + short(at + 32);
  }
  return files;
}

async function inflated(bytes, size) {
  const { readable, writable } = new DecompressionStream("deflate-raw");
  const [reader, writer, whole] = [
    readable.getReader(),
    writable.getWriter(),
    new Uint8Array(size),
  ];
  writer.write(bytes);
  for (let at = 0; at < size;) {
    const { value } = await reader.read();
    whole.set(value, at);
    at += value.length;
  }
  return whole;
}
