// An object that the walk has left for later, because it is out of reach (support/reach.ts).
import { isStandIn, opened, standInFor } from '../support/deferred';
import type { Frame } from './frame';
import type { Walker } from './walker';

export class Postponed {
  private readonly standIn: object;
  /** The objects that hold the stand-in. They have to learn if a class mark hides something in it. */
  private readonly holders: Frame[] = [];

  constructor(
    private readonly frame: Frame,
    key: string,
    walk: Walker,
  ) {
    frame.keepPlace();
    this.standIn = standInFor(frame.source, () => walk.later(() => this.mask(key, walk)));
  }

  standInUnder(holder: Frame): object {
    this.holders.push(holder);
    holder.reach!.deferrals++;
    holder.noteChange(this.frame.isChangedByMark);
    return this.standIn;
  }

  /** Goes on with the walk and its ledger, so that a search of the line does not mask the results again. */
  private mask(key: string, walk: Walker): unknown {
    const { frame } = this;
    try {
      if (isStandIn(frame.source)) {
        // A second policy has met the first one's stand-in.
        const source = opened(frame.source);
        if (typeof source !== 'object') return source;
        Object.assign(frame, { source });
      }
      frame.reach = walk.newReach();
      frame.reach?.admits(frame.source);
      return walk.enter(frame, key);
    } catch (thrown) {
      return walk.withhold(thrown, frame);
    } finally {
      for (const holder of this.holders) holder.noteChange(frame.isChangedByMark);
    }
  }
}
