import { busy } from "../errors.js";

export interface QuotaTerms {
  readonly limit: number;
  /** The most that one caller may hold. */
  readonly share: number;
  readonly reason: string;
  /** An amount in words, such as "10 open streams". */
  readonly describe: (amount: number) => string;
}

/** One call's part of a quota. */
export interface Claim {
  /** Throws if there is no room for this much more. */
  check(amount: number): void;
  take(amount: number): void;
  /** Holds this much in place of what it held, or throws. More than a caller's share counts as that share. */
  resize(amount: number): void;
  /** As `resize`, but it never refuses: for the result of work that must not be lost. */
  overdraw(amount: number): void;
  /** Gives back all that was taken. */
  release(): void;
}

/** A limit on a resource that calls hold for a while, such as open streams: in total, and for each caller. */
export class Quota {
  held = 0;
  private readonly heldBy = new Map<string, number>();

  constructor(private readonly terms: QuotaTerms) {}

  claim(caller: string, first = 0): Claim {
    let taken = 0;
    const claim: Claim = {
      check: (amount) => this.check(caller, amount),
      take: (amount) => {
        this.check(caller, amount);
        this.add(caller, amount);
        taken += amount;
      },
      resize: (amount) => {
        claim.release();
        claim.take(Math.min(amount, this.terms.share));
      },
      overdraw: (amount) => {
        this.add(caller, amount - taken);
        taken = amount;
      },
      release: () => claim.overdraw(0),
    };
    if (first > 0) claim.take(first);
    return claim;
  }

  private check(caller: string, amount: number): void {
    const { limit, share, reason, describe } = this.terms;
    if (this.held + amount > limit) throw busy(reason, `the service takes at most ${describe(limit)}`);
    if ((this.heldBy.get(caller) ?? 0) + amount > share)
      throw busy(reason, `a key may have at most ${describe(share)}`);
  }

  private add(caller: string, amount: number): void {
    this.held += amount;
    this.heldBy.set(caller, (this.heldBy.get(caller) ?? 0) + amount);
  }
}
