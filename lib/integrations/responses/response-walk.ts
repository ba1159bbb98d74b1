import { marksOf } from '../../data/marks';
import type { Frame } from '../../data/frame';
import { Walk } from '../../data/walk';
import type { PathState } from '../../text/json-members';
import type { Links } from './links';
import type { RequestFields } from './requests';

/** The walk of a response body, which opens SecretStrings and follows links to the marks of other objects. */
export class ResponseWalk extends Walk {
  unseal: RequestFields['unseal'] = undefined;
  links: Links | undefined = undefined;

  override contents(frame: Frame, key: string, isTraced: boolean, paths: PathState | undefined): unknown {
    frame.owner = this.links?.get(frame.source)?.owner;
    if (frame.owner) frame.marks = marksOf(Object.getPrototypeOf(frame.owner));
    return super.contents(frame, key, isTraced, paths);
  }

  override member(frame: Frame, key: string, value: unknown, paths: PathState | undefined): unknown {
    if (this.links?.get(frame.source)?.settled.has(key)) return value;
    return super.member(frame, key, this.unseal ? this.unseal(value, key) : value, paths);
  }

  override visit(value: unknown, key: string, isTraced: boolean, paths: PathState | undefined): unknown {
    return super.visit(this.unseal ? this.unseal(value, key) : value, key, isTraced, paths);
  }
}
