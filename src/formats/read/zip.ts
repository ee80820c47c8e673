import type AdmZip from "adm-zip";
import { MIB } from "../../bytes.js";
import { badFile, messageOf, quote, ServiceError, tooLarge } from "../../errors.js";
import { lazyPackage } from "../lazy.js";
import type { Reading } from "../reading.js";

const admZip = lazyPackage<typeof AdmZip>("adm-zip");

/** Workbooks unzip to about 10 times their size. A bomb reaches 1,000 times. */
const MOST_GROWTH = 100;
const ALWAYS_ALLOWED = 8 * MIB;
const MOST_ENTRIES = 2000;
/** adm-zip makes an entry for each folder on a path, which a long one would turn into gigabytes. */
const DEEPEST_PATH = 16;
const LONGEST_PATH = 1000;

/** A zip archive, whose parts together may unzip to a bounded size. Paths match in any letter case. */
export class Archive {
  private readonly entries: ReadonlyMap<string, AdmZip.IZipEntry>;
  private readonly mostBytes: number;
  private unzipped = 0;

  constructor(bytes: Buffer, { ceilings }: Reading) {
    this.mostBytes = Math.min(ceilings.bodyBytes, Math.max(ALWAYS_ALLOWED, MOST_GROWTH * bytes.length));
    const entries = orDamaged(() => {
      const zip = new (admZip())(bytes, { decoder: { encode: (path) => Buffer.from(path), decode: decodePath } });
      if (zip.getEntryCount() > MOST_ENTRIES)
        throw tooLarge(`the zip archive has more than ${MOST_ENTRIES} files`, "instance.file");
      return zip
        .getEntries()
        .filter(({ isDirectory, entryName }) => !isDirectory && !/^__MACOSX|\.DS_Store$/.test(entryName));
    });
    this.entries = new Map(entries.map((entry) => [normal(entry.entryName), entry]));
  }

  get paths(): string[] {
    return [...this.entries.keys()];
  }

  has(path: string): boolean {
    return this.entries.has(normal(path));
  }

  read(path: string): Buffer {
    const entry = this.entries.get(normal(path));
    if (entry === undefined) throw badFile(`the zip archive lacks its part ${quote(path)}`);
    if (entry.header.encrypted) throw badFile("the zip archive has a password; save it with none");
    // adm-zip stops at the declared size, so an entry that lies about it fails.
    this.charge(Math.max(entry.header.size, entry.header.compressedSize));
    return orDamaged(() => entry.getData());
  }

  /** Counts bytes against the bound. A workbook's shared strings count each time they are used. */
  charge(bytes: number): void {
    this.unzipped += bytes;
    if (this.unzipped <= this.mostBytes) return;
    const bound = `${Math.floor(this.mostBytes / MIB)} MiB, the most for a file of its size`;
    throw tooLarge(`the file unzips to more than ${bound}; if it is a real one, save it as CSV`, "instance.file");
  }
}

const normal = (path: string) => path.replaceAll("\\", "/").replace(/^\//, "").toLowerCase();

function decodePath(bytes: Uint8Array): string {
  const path = Buffer.from(bytes).toString();
  if (path.length <= LONGEST_PATH && path.split("/").length <= DEEPEST_PATH) return path;
  throw badFile(`the zip archive has a path that is too long: ${quote(path)}`);
}

function orDamaged<Result>(unzip: () => Result): Result {
  try {
    return unzip();
  } catch (error) {
    if (error instanceof ServiceError) throw error;
    const cause =
      error instanceof RangeError
        ? "a part is not of the size that it declares"
        : quote(messageOf(error).replace(/^ADM-ZIP: /, ""));
    throw badFile(
      `the file begins like xlsx or zip, but is damaged (${cause}); with curl, use --data-binary or -F, not -d`,
    );
  }
}
