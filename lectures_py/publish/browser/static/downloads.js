// Fetch Python's files. A file that is cut off, or a host that goes quiet, ends in an error.

const PATIENCE_S = 30;

export class Downloads {
  #giveUp;
  #silence = new Promise((_, fail) => (this.#giveUp = fail));
  #quiet = 0; // seconds since any byte of any file came, since a file may be waiting its turn
  #open = 0;
  #clock;

  // Wait for something that fetches the file `name`, but not for ever.
  async awaited(name, job) {
    if (!this.#open++) this.#clock = setInterval(() => this.#tick(), 1000);
    try {
      return await Promise.race([job, this.#silence]);
    } catch (error) {
      throw new Error(`${name}: ${error.message}`);
    } finally {
      if (!--this.#open) clearInterval(this.#clock);
    }
  }

  blob(address, options) {
    return this.awaited(address.split("/").at(-1), this.#fetch(address, options));
  }

  async json(address) {
    return JSON.parse(await (await this.blob(address, { cache: "no-cache" })).text());
  }

  // By way of a blob, since a browser refuses a module from a host that has no type for .mjs.
  async module(address) {
    return import(URL.createObjectURL(await this.blob(address, { type: "text/javascript" })));
  }

  async #fetch(address, { type, sha256, cache } = {}) {
    const reply = await fetch(address, { cache });
    if (!reply.ok) throw new Error(`the host answered ${reply.status}`);
    const pieces = [];
    for (let piece, reader = reply.body.getReader(); (piece = (await reader.read()).value);) {
      pieces.push(piece);
      this.#quiet = 0;
    }
    const blob = new Blob(pieces, { type: type ?? reply.headers.get("Content-Type") ?? "" });
    return sha256 ? checked(blob, sha256) : blob;
  }

  #tick() {
    if (++this.#quiet < PATIENCE_S) return;
    this.#giveUp(new Error(`the host sent nothing for ${PATIENCE_S} seconds`));
  }
}

async function checked(blob, sha256) {
  const bytes = sha256.match(/../g).map((pair) => parseInt(pair, 16));
  const address = URL.createObjectURL(blob);
  await fetch(address, { integrity: `sha256-${btoa(String.fromCharCode(...bytes))}` })
    .catch(() => Promise.reject(new Error("the host's copy is damaged")))
    .finally(() => URL.revokeObjectURL(address));
  return blob;
}
