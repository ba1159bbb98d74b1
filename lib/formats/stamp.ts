/**
 * A constructor that returns an object makes that object the `this` of its subclass. So a subclass of this one puts its
 * private fields on an existing object, where no format can print them. A WeakMap would cost far more.
 */
export class Stamp {
  constructor(target: object) {
    return target;
  }
}
