// Parts of an entry are masked only when a transport reads them, and a secret may have been unregistered by then. So the
// changes to the registered secrets form a chain, of which a log call keeps its own link, and with it the later ones.

interface Removal {
  /** The number of the moment at which the secret was registered. */
  readonly addedAt: number;
  /** Gives a function that takes the secret out once more. */
  addAgain(): () => void;
}

export class Moment {
  next: Moment | undefined = undefined;

  constructor(
    readonly number: number,
    private readonly removal?: Removal,
  ) {}

  /** Runs `work` with the secrets of this moment that have been taken out since. */
  withItsSecrets<T>(work: () => T): T {
    const undos: (() => void)[] = [];
    for (let later = this.next; later; later = later.next)
      if (later.removal && later.removal.addedAt <= this.number) undos.push(later.removal.addAgain());
    try {
      return work();
    } finally {
      for (const undo of undos) undo();
    }
  }
}

/** A masked copy that is kept for good must not keep all later secrets, so the chain is cut this far back. */
const LONGEST_CHAIN = 50_000;

let now = new Moment(0);
let nextCut: WeakRef<Moment> | undefined;

export const presentMoment = (): Moment => now;

/** Notes that a secret has been registered, or with `removal` that one has been taken out. */
export function advance(removal?: Removal): Moment {
  now = now.next = new Moment(now.number + 1, removal);
  if (now.number % LONGEST_CHAIN === 0) {
    const old = nextCut?.deref();
    if (old) old.next = undefined;
    nextCut = new WeakRef(now);
  }
  return now;
}
