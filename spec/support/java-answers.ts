import { expect } from 'chai';
import { ConfigError } from 'winston-mask';
import { readJson } from './files';

export function answersAsJava(file, compile) {
  for (const vector of readJson('java', file)) {
    it(vector.id, () => {
      if (vector.refused) return expect(() => compile(vector)).to.throw(ConfigError);
      let run;
      try {
        run = compile(vector);
      } catch (error) {
        // A corner that JavaScript's engine cannot follow may be refused, or hide more. It may never hide less.
        return expect(vector.loose && error instanceof ConfigError, error.message).to.equal(true);
      }
      const [actual, expected] = run();
      const lenient = (text) => text.replace(/[^]/g, (char, at) => (actual[at] === '*' ? '*' : char));
      expect(actual).to.equal(vector.loose ? lenient(expected) : expected);
    });
  }
}
