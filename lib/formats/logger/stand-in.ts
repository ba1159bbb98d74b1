// winston reads `logger.format` and `transport.format` anew for each entry. Ours stands there only until winston calls
// it, so the application always finds its own format, and may set another at any time.
import type { LayoutFormat } from '../../config/policy';
import type { Info } from '../info';

interface FormatOwner {
  format: LayoutFormat | undefined;
}

type Transform = (entry: Info) => Info | false;

class StandIn {
  wasCalled = false;

  constructor(
    private readonly owner: FormatOwner,
    readonly own: LayoutFormat | undefined,
    private readonly run: Transform,
  ) {}

  transform(entry: Info): Info | false {
    this.wasCalled = true;
    this.owner.format = this.own;
    return this.run(entry);
  }
}

/** A transport that refuses an entry may start on the next one before it returns, with the stand-in still in place. */
export function restoreFormat(owner: FormatOwner): void {
  if (owner.format instanceof StandIn) owner.format = owner.format.own;
}

/** Runs winston's `method`, in which the owner's format is replaced by `run`. Gives whether the method has called that. */
export function withStandIn(owner: FormatOwner, run: Transform, method: () => unknown): boolean {
  const standIn = new StandIn(owner, owner.format, run);
  owner.format = standIn as LayoutFormat;
  try {
    method();
  } finally {
    restoreFormat(owner);
  }
  return standIn.wasCalled;
}
