// Turns the source of a generated call into objects.
import { runInNewContext } from 'node:vm';
import { SPLAT } from 'triple-beam';

/** Every planted secret starts with this. */
export const SECRET = 'Plum7Kettle';

const realm = runInNewContext('({ Object, Error, String, Number, Date })');
const fill = (target, members) => Object.defineProperties(target, Object.getOwnPropertyDescriptors(members));

class Order {}

class JsonError extends Error {
  toJSON() {
    return { ...this, message: this.message };
  }
}

class Box {
  #content;
  constructor(content) {
    this.#content = content;
  }
  toJSON() {
    return this.#content;
  }
}

/** Its `nick` is to be marked as sensitive. */
export class Person {
  constructor(nick) {
    Object.assign(this, { nick, age: 41 });
  }
}

/** The stack is the same wherever the error is made, so that two runs can be compared. */
const errorOf = (Class) => (message, members, options) =>
  Object.assign(fill(new Class(message, options), members), {
    stack: `Error: ${message}\n    at save (app.js:1:1)`,
  });

const SCOPE = {
  SECRET: `${SECRET}Got`,
  SPLAT,
  Person,
  realm,
  error: errorOf(Error),
  jsonError: errorOf(JsonError),
  foreignError: errorOf(realm.Error),
  instance: (members) => fill(new Order(), members),
  foreign: (members) => fill(new realm.Object(), members),
  noPrototype: (members) => fill(Object.create(null), members),
  cyclic: (members) => Object.assign(members, { self: members }),
  withToJSON: (members) => fill({ toJSON: () => ({ shown: members }) }, members),
  behindToJSON: (value) => new Box(value),
  twice: (value) => ({ left: value, right: [value] }),
  inSet: (value) => new Set([value]),
  inMap: (value) => new Map([['item', value]]),
  inGetter: (value) => ({
    get item() {
      return value;
    },
  }),
  fail() {
    throw new Error(`failed on ${SECRET}`);
  },
};

/** New objects each time. No two secrets are equal, so hiding one never happens to hide another. */
export function build({ args, child, defaultMeta }) {
  let count = 0;
  const scope = { ...SCOPE, secret: () => `${SECRET}${count++}x` };
  const body = `return { args: [${args}], child: ${child}, defaultMeta: ${defaultMeta} };`;
  return new Function(...Object.keys(scope), body)(...Object.values(scope));
}
