/** Lets a subclass put private fields on an ordinary object, where no format can print them. A WeakMap costs far more. */
export class Stamp {
  constructor(target: object) {
    return target;
  }
}
