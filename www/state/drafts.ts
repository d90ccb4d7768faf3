/**
 * The programs, or the lessons, that the user has typed, one storage entry each, so that tabs never rewrite one another's.
 * The format is a promise to later releases: `tests/browser/fixtures` holds a sample.
 */

const VERSION = 1;

export interface Draft {
  id: string;
  source: string;
  options: Record<string, string>;
  fileName: string | null;
  /** Milliseconds since 1970. */
  saved: number;
}

type Store = Pick<Storage, "getItem" | "setItem" | "removeItem" | "key" | "length">;

export class Drafts {
  /** Those that the storage refused. They last as long as the tab. */
  private readonly unstored = new Map<string, Draft>();

  /** `storage` is called at each use, because merely naming a blocked storage throws. */
  constructor(
    private readonly storage: () => Store,
    private readonly prefix: string,
  ) {}

  get allStored(): boolean {
    return this.unstored.size === 0;
  }

  /** Newest first. */
  list(): Draft[] {
    const keys = this.attempt((store) => Array.from({ length: store.length }, (_, index) => store.key(index))) ?? [];
    const stored = keys.flatMap((key) => (key?.startsWith(this.prefix) ? [key.slice(this.prefix.length)] : []));
    const ids = [...new Set([...stored, ...this.unstored.keys()])];
    return ids.flatMap((id) => this.read(id) ?? []).sort((a, b) => b.saved - a.saved);
  }

  read(id: string): Draft | undefined {
    return this.unstored.get(id) ?? this.attempt((store) => parse(id, store.getItem(this.prefix + id)));
  }

  /** Writes the successor of `previous`: in its place, unless another tab has changed that text meanwhile. */
  write(content: Omit<Draft, "id" | "saved">, previous: Draft | undefined): Draft {
    const inPlace = previous !== undefined && this.read(previous.id)?.source === previous.source;
    const id = inPlace ? previous.id : crypto.getRandomValues(new BigUint64Array(1)).join("");
    const draft = { id, ...content, saved: Math.max(Date.now(), (previous?.saved ?? 0) + 1) };
    this.put(draft);
    return draft;
  }

  /** Whether the storage lacks this text: it refused it, or another tab has written over it. */
  isUnsaved({ id, source }: Draft): boolean {
    return this.unstored.has(id) || (this.read(id)?.source ?? source) !== source;
  }

  put(draft: Draft) {
    this.unstored.set(draft.id, draft);
    this.flush();
  }

  remove(id: string) {
    this.unstored.delete(id);
    this.attempt((store) => store.removeItem(this.prefix + id));
    this.flush();
  }

  /** Offers the storage all that it does not hold yet: there may be room by now. */
  flush() {
    for (const { id, ...record } of this.unstored.values()) {
      this.attempt((store) => {
        store.setItem(this.prefix + id, JSON.stringify({ version: VERSION, ...record }));
        this.unstored.delete(id);
      });
    }
  }

  private attempt<T>(use: (store: Store) => T): T | undefined {
    try {
      return use(this.storage());
    } catch {
      return undefined;
    }
  }
}

/** An entry that is damaged, or from a later release, is passed over and left as it is. */
function parse(id: string, text: string | null): Draft | undefined {
  const { version, source, options, fileName, saved } = JSON.parse(text ?? "{}") as Record<string, unknown>;
  if (version !== VERSION || typeof source !== "string") return undefined;
  const pairs = Object.entries(options ?? {}).filter((pair): pair is [string, string] => typeof pair[1] === "string");
  return {
    id,
    source,
    options: Object.fromEntries(pairs),
    fileName: typeof fileName === "string" ? fileName : null,
    saved: typeof saved === "number" ? saved : 0,
  };
}
