import type { FileReading } from "../file-reading.js";
import type { Choice } from "./columns.js";
import { isAboutWindow, type Role } from "./roles.js";
import { CellError, type Column } from "./table.js";

/** The columns in use. A guessed one that cannot be read leaves them, and the reading is tried again without it. */
export class ColumnsInUse {
  private kept: readonly Column[];

  constructor(
    private readonly choice: Choice,
    private readonly reading: FileReading,
  ) {
    this.kept = choice.columns;
  }

  get all(): readonly Column[] {
    return this.kept;
  }

  of(isWanted: (role: Role) => boolean): Column[] {
    return this.kept.filter(({ role }) => isWanted(role));
  }

  drop(columns: readonly Column[]): void {
    this.kept = this.kept.filter((column) => !columns.includes(column));
  }

  read<Result>(isWanted: (role: Role) => boolean, read: (columns: readonly Column[]) => Result): Result {
    const { warnings } = this.reading;
    const warningCount = warnings.length;
    for (;;) {
      const columns = this.of(isWanted);
      try {
        return read(columns);
      } catch (error) {
        const guesses = columns.filter(({ origin }) => origin === "guessed");
        if (!(error instanceof CellError) || guesses.length === 0) throw error;
        // A fault in a column that is no guess may still come from one, as when a window closes before it opens.
        const culprits =
          error.column.origin === "guessed" ? guesses.filter((guess) => goesWith(guess, error.column)) : guesses;
        for (const culprit of culprits)
          this.choice.passedOver.set(culprit, culprit === error.column ? error.brief : error.message);
        this.drop(culprits);
        warnings.length = warningCount;
      }
    }
  }
}

/** Half of a window would be a rule that nobody wrote. */
const goesWith = (one: Column, other: Column) =>
  one === other ||
  (isAboutWindow(one.role) &&
    isAboutWindow(other.role) &&
    one.window === other.window &&
    one.ofPickup === other.ofPickup);
